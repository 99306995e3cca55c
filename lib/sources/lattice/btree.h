// One branch of a lattice: a B-tree from keys to record ids. Heights must fall and keys must rise as it is
// read, so no file can lead it in circles. Internal.
#pragma once

#include <functional>

#include "bbg/sources/lattice/store.h"

namespace bbg::lattice {

class BTree {
 public:
  /// `store` must outlive it.
  BTree(Store& store, Branch branch) : store_(store), branch_(branch) {}

  /// `none` if the key is absent or deleted.
  [[nodiscard]] RecordId find(const Key& key) const;
  [[nodiscard]] Descent walk(const Key& key) const;
  /// Files `record` under `key`, in place of any other. `none` deletes the key, which keeps its slot.
  void set(const Key& key, RecordId record);

  /// Visits the live keys from `first` to `last` under `top`, in order, until `visit` returns false.
  void scan(NodeId top, const Key& first, const Key& last,
            const std::function<bool(const Entry&)>& visit) const;

  /// Fills an empty branch with as few nodes as will do. `entries` are in order.
  void build(std::span<const Entry> entries);

  [[nodiscard]] NodeId& root() const { return store_.summary().roots[index_of(branch_)]; }
  /// The child at `slot` of a node that is not a leaf.
  [[nodiscard]] NodeId child(NodeId parent, std::size_t slot) const;
  /// Valid until the next call to the store.
  [[nodiscard]] const Node& checked_node(NodeId id) const;

 private:
  struct Scan;
  /// What a node that has split hands to its parent: a key, and the node to the right of it.
  struct Separator {
    Key key;
    RecordId record;
    NodeId right;
  };

  template <class Step>
  bool descend(NodeId id, const Key& key, const Step& step) const;
  [[nodiscard]] NodeId start_for(const Key& key) const;
  [[nodiscard]] const Node& checked_node(NodeId id, int height) const;
  [[nodiscard]] Node make_node(std::size_t height, NodeId first_child,
                               std::span<const Separator> items) const;
  [[nodiscard]] std::optional<Separator> insert_at(NodeId id, std::size_t slot, const Separator& item);
  bool scan_node(Scan& scan, NodeId id, int height) const;
  [[nodiscard]] NodeId build_node(std::span<const Entry> entries, std::size_t height, std::size_t child_room);

  Store& store_;
  Branch branch_;
};

}  // namespace bbg::lattice
