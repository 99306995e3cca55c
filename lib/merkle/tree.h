// The authenticated tree: a binary Patricia trie whose shape depends only on its keys.
//
//   empty = H(empty_tree; )
//   leaf  = H(leaf; key, value)
//   fork  = H(fork; left, right, u16 prefix length in bits, prefix)
//
// A fork's prefix is all that its keys share, and the next bit decides left or right. So a node's
// *slot*, its parent's prefix and that bit, bounds the keys below it even when the node is hidden.
#pragma once

#include <functional>

#include "bbg/crypto/hash_suite.h"
#include "bbg/merkle/key.h"

namespace bbg {

/// What hashing a tree depends on, besides its leaves.
struct TreeShape {
  const HashSuite& suite;
  std::size_t key_size;
};

/// A subtree's hash and leaf count. The count is not hashed; it only tells a store whether the subtree is a
/// bucket (see StoredTree).
struct Subtree {
  Digest hash;
  std::uint64_t leaves = 0;
};

struct Fork {
  Prefix prefix;
  std::array<Subtree, 2> children;
};

[[nodiscard]] inline Digest empty_tree_hash(const HashSuite& suite) {
  return suite.hash(Domain::empty_tree, {});
}

/// Receives leaves in key order. The views last only for the call.
using LeafVisitor = std::function<void(ByteView key, ByteView value)>;

/// Read access to a tree in storage. It keeps every leaf, but forks only above *buckets*: subtrees small
/// enough that hashing them again is cheaper than storing their hashes.
class StoredTree {
 public:
  virtual ~StoredTree() = default;

  [[nodiscard]] virtual Subtree root() const = 0;
  /// The most leaves in a bucket; at least 1.
  [[nodiscard]] virtual std::uint64_t bucket_size() const = 0;

  /// The top fork of the subtree in `slot`, which is not a bucket.
  [[nodiscard]] virtual Fork fork_in(const Prefix& slot) = 0;
  /// Visits the `count` leaves of the subtree in `slot`.
  virtual void visit_leaves(const Prefix& slot, std::uint64_t count, const LeafVisitor& visit) = 0;
};

}  // namespace bbg
