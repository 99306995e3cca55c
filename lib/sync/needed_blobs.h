// Lists the blobs of a fetch or a push. The sender picks from this list, and the receiver drops any others.
#pragma once

#include "bbg/files/file_list.h"

namespace bbg {

/// The blobs that branch `metadata` with these `heads` reach, apart from the history of `known` commits, and
/// the stored blobs of `files`; in order, and each once. Those of `known` that `blobs` lacks are ignored.
[[nodiscard]] std::vector<Handle> needed_blobs(BlobSource& blobs, std::span<const Handle> known,
                                               std::span<const Handle> heads, std::vector<Handle> metadata,
                                               std::span<const ListedFile> files);

}  // namespace bbg
