// The checks of a commit that need no state, and so no replay.
#pragma once

#include "bbg/repo/commits/commit.h"

namespace bbg {

/// Throws `damaged` unless every blob that the commit is known to need is there and well formed: its
/// message, archives, names, long strings and attachments. The content of files is needed only by heads.
void check_blobs(BlobSource& blobs, const Commit& commit);

/// Throws `damaged` unless the commit's signatures and those of its signals are valid, and its `t` and
/// genesis fit its parents. Replaying a commit checks all this and more.
void check_without_replay(BlobSource& blobs, const Commit& commit);

}  // namespace bbg
