// The shares of a file that one repository offers to another.
#pragma once

#include "bbg/files/file_recovery.h"

namespace bbg {

/// Those of the file with this cid and `shares_root`. There are none unless a head lists it.
[[nodiscard]] std::unique_ptr<ShareSource> offered_shares(Repository& repository, const Location& location,
                                                          const Cid& cid, const Digest& shares_root);

}  // namespace bbg
