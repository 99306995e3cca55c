// Writes the witnesses that bbg/merkle/witness.h describes and reads.
#pragma once

#include "bbg/merkle/witness.h"

namespace bbg {

/// The witness for reading `ranges`, in any order, from a tree that is not empty.
[[nodiscard]] Bytes write_witness(const TreeShape& shape, StoredTree& tree, std::vector<KeyRange> ranges);

}  // namespace bbg
