// Rebuilding a lattice without its waste. Internal.
#pragma once

#include "bbg/sources/lattice/store.h"

namespace bbg::lattice {

/// A store in memory with the live records of `old` under the same ids, and nothing that deletes left.
[[nodiscard]] std::unique_ptr<Store> compacted(Store& old);

}  // namespace bbg::lattice
