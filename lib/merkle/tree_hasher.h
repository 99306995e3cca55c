// Hashes a tree from its leaves in key order, in bounded memory. Untouched subtrees can stand in for
// their leaves, which is all that an update or a witness needs.
//
// Nodes are not hashed as they are made. Their messages pile up by height, and each height then goes to
// the suite in one call, which writes every digest straight into the message of its parent.
#pragma once

#include "bbg/base/codec.h"
#include "bbg/merkle/tree.h"

namespace bbg {

class TreeHasher {
 public:
  using ForkVisitor = std::function<void(const Fork&)>;

  explicit TreeHasher(const TreeShape& shape) : shape_(shape) {}

  /// Also reports, children first and left to right, each new fork above more than `bucket_size` leaves.
  TreeHasher(const TreeShape& shape, std::uint64_t bucket_size, ForkVisitor keep_fork)
      : shape_(shape), bucket_size_(bucket_size), keep_fork_(std::move(keep_fork)) {}

  /// Leaves and subtrees must come in strictly ascending order.
  void add_leaf(const std::byte* key, ByteView value);
  /// No other leaf or subtree of this tree may lie in `slot`.
  void add_subtree(const Prefix& slot, const Subtree& subtree);

  /// Ends the tree. Another may follow, so that many small trees share the vector lanes.
  void end_tree();

  /// The roots of the trees ended so far, in order.
  [[nodiscard]] std::vector<Subtree> roots();

 private:
  /// A subtree that has no parent yet.
  struct Node {
    std::uint64_t leaves;
    std::uint16_t shared_bits;  ///< Key bits shared with the node before it on the stack.
    std::uint16_t height;       ///< Levels above the nodes that are already hashed; 0 if `hash` is known.
    std::uint32_t job;          ///< Its index in `jobs_[height]`.
    Digest hash;
  };

  struct KeptFork {
    const std::byte* message;
    std::array<std::uint64_t, 2> leaves;
  };

  void push(const std::byte* key, std::uint64_t leaves);
  void join_last_two();
  [[nodiscard]] std::byte* start_message(std::size_t size);
  [[nodiscard]] std::uint32_t add_job(std::size_t height, ByteView message);
  void send_hash(const Node& node, std::byte* destination);
  void flush();

  TreeShape shape_;
  std::uint64_t bucket_size_ = UINT64_MAX;
  ForkVisitor keep_fork_;

  std::vector<Node> stack_;  ///< The right edge of the tree so far.
  KeyBuffer last_key_{};
  std::vector<Node> roots_;
  std::size_t hashed_roots_ = 0;

  ByteWriter messages_;  ///< Never moves while jobs point into it.
  std::size_t message_room_ = 0;
  std::vector<std::vector<HashJob>> jobs_;  ///< By height; leaves are at 1.
  std::vector<KeptFork> kept_forks_;
};

}  // namespace bbg
