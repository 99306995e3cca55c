// Applies edits to a stored tree in one ordered pass that opens only the paths to the edited keys.
#pragma once

#include "bbg/merkle/edits.h"
#include "bbg/merkle/tree.h"

namespace bbg {

/// What a store must write to go from the old tree to the new one.
class TreeChanges {
 public:
  virtual ~TreeChanges() = default;

  /// Called in key order. A `value` of nullopt deletes the leaf.
  virtual void set_leaf(ByteView key, std::optional<ByteView> value) = 0;
  /// Called in Prefix order, after the last leaf. A null `fork` means that it is no longer kept.
  virtual void set_fork(const Prefix& prefix, const Fork* fork) = 0;
};

/// Returns the new root. `tree` itself is only read.
[[nodiscard]] Subtree update_tree(const TreeShape& shape, StoredTree& tree, Edits& edits,
                                  TreeChanges& changes);

}  // namespace bbg
