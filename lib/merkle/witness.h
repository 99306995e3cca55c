// A witness is the part of one tree that some reads passed through; the rest is hidden behind hashes.
// Membership, absence, namespace and range proofs are all this one thing.
//
// A node is shown exactly when its slot overlaps a range that was read, so the reads determine every
// byte. Nodes are written parent first, and each spells only the bytes that its slot leaves open:
//
//   hidden  0, hash
//   leaf    1, rest of the key, sized value
//   fork    2, varint prefix length in bits, rest of the prefix, left node, right node
#pragma once

#include "bbg/base/codec.h"
#include "bbg/merkle/edits.h"
#include "bbg/merkle/tree_hasher.h"

namespace bbg {

enum class WitnessNode : std::uint8_t { hidden = 0, leaf = 1, fork = 2 };

/// A decoded witness. It means nothing until `root` is compared with a trusted hash.
class Witness {
 public:
  /// Decodes untrusted `bytes`, and keeps views into them. Throws `malformed`.
  Witness(const TreeShape& shape, ByteView bytes);
  /// The witness of an empty tree.
  explicit Witness(const TreeShape& shape) : shape_(shape), root_(empty_tree_hash(shape.suite)) {}

  [[nodiscard]] const Digest& root() const { return root_; }

  /// Visits every leaf of the tree in `range`. Throws `malformed` if one could be hidden.
  void scan(const KeyRange& range, const LeafVisitor& visit);

  /// The root of the tree after `edits`. Throws `malformed` if one of their keys could be hidden.
  [[nodiscard]] Digest root_after(Edits& edits) const;

  /// Whether the scans so far needed every node that is shown.
  [[nodiscard]] bool fully_used() const {
    return used_ == count(WitnessNode::leaf) + count(WitnessNode::fork);
  }

  [[nodiscard]] std::size_t count(WitnessNode kind) const {
    return counts_.at(static_cast<std::size_t>(kind));
  }

 private:
  struct Node {
    WitnessNode kind;
    bool used = false;
    Prefix prefix;          ///< A fork's prefix, a leaf's whole key, or a hidden node's slot.
    ByteView value;         ///< A leaf's value, or a hidden node's hash.
    std::size_t right = 0;  ///< A fork's right child; the left one is the next node.
  };

  void read_node(ByteReader& in, const Prefix& slot, TreeHasher& hasher);
  void scan_node(std::size_t index, const KeyRange& range, const LeafVisitor& visit);

  TreeShape shape_;
  LargeVector<Node> nodes_;
  std::array<std::size_t, 3> counts_{};
  std::size_t used_ = 0;
  Digest root_;
};

}  // namespace bbg
