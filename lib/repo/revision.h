// Names for one commit.
#pragma once

#include "bbg/repo/repository.h"

namespace bbg {

/// Reads HEAD, a branch, a commit's hash or its first four or more digits, or a root; then any number
/// of `~N` and `^N`, as git does. Throws `invalid_input`.
[[nodiscard]] Commit resolve_revision(Repository& repository, std::string_view revision);

}  // namespace bbg
