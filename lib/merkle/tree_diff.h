// Compares two stored Merkle trees, leaf by leaf.
#pragma once

#include "bbg/merkle/tree.h"

namespace bbg {

/// Receives a key with its value in each tree, or nullopt where that tree lacks the key. The views last only
/// for the call.
using DifferenceVisitor =
    std::function<void(ByteView key, std::optional<ByteView> before, std::optional<ByteView> after)>;

/// Visits the leaves in which two trees differ, in key order. Subtrees with equal hashes are not read.
void diff_trees(StoredTree& before, StoredTree& after, const DifferenceVisitor& visit);

}  // namespace bbg
