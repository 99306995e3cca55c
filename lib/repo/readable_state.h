// A state to read at any commit, even at one of the Rust crate, which has none of its own.
#pragma once

#include "bbg/repo/repository.h"

namespace bbg {

[[nodiscard]] const HashSuite& suite_at(BlobSource& blobs, const Commit& commit);

/// For a commit of the Rust crate, this is the last state before it with the later facts added. Call it, and
/// use its result, inside `Repository::healing_index`.
[[nodiscard]] IndexedState readable_state(Repository& repository, const Commit& commit,
                                          const HashSuite& suite);

/// Calls `read` with that state for the current branch, and again if the index proves to be damaged.
void read_current_state(Repository& repository,
                        const std::function<void(StateReader&, const HashSuite&)>& read);

}  // namespace bbg
