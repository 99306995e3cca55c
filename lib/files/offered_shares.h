// The shares of a file that one repository offers to another.
#pragma once

#include "bbg/files/file_recovery.h"

namespace bbg {

/// The shares of the file with this `cid` and `shares_root`. The source is empty unless a branch's head lists
/// that file.
[[nodiscard]] std::unique_ptr<ShareSource> offered_shares(Repository& repository, const Location& location,
                                                          const Cid& cid, const Digest& shares_root);

}  // namespace bbg
