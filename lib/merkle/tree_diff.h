#pragma once

#include "bbg/merkle/tree.h"

namespace bbg {

/// The views last only for the call. Nothing stands for a leaf that the tree lacks.
using DifferenceVisitor =
    std::function<void(ByteView key, std::optional<ByteView> before, std::optional<ByteView> after)>;

/// Visits the leaves in which two trees differ, in key order. Subtrees with equal hashes are not read.
void diff_trees(StoredTree& before, StoredTree& after, const DifferenceVisitor& visit);

}  // namespace bbg
