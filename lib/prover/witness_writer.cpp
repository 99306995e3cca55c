#include "bbg/prover/witness_writer.h"

namespace bbg {
namespace {

class WitnessWriter {
 public:
  WitnessWriter(const TreeShape& shape, StoredTree& tree, std::vector<KeyRange> ranges)
      : key_size_(shape.key_size), tree_(tree), ranges_(std::move(ranges)), hasher_(shape) {
    std::ranges::sort(ranges_, {}, &KeyRange::low);
  }

  Bytes run() {
    write_stored(Prefix(), tree_.root());
    const std::vector<Subtree> hashes = hasher_.roots();
    for (std::size_t i = 0; i < hashes.size(); ++i) {
      std::ranges::copy(hashes[i].hash.bytes, out_.data() + missing_hashes_[i]);
    }
    return out_.copy();
  }

 private:
  struct Leaf {
    KeyBuffer key;
    std::size_t value_offset;
    std::size_t value_size;
  };

  /// Slots come in tree order, so a range that ends before one is never needed again.
  bool was_read(const Prefix& slot) {
    while (next_range_ < ranges_.size() && std::is_lt(slot.locate(ranges_[next_range_].high.data()))) {
      ++next_range_;
    }
    return next_range_ < ranges_.size() && slot.overlaps(ranges_[next_range_]);
  }

  void write_stored(const Prefix& slot, const Subtree& subtree) {
    if (!was_read(slot)) return write_hidden(subtree.hash);
    if (subtree.leaves <= tree_.bucket_size()) {
      load_bucket(slot, subtree.leaves);
      return write_leaves(slot, bucket_);
    }
    const Fork fork = tree_.fork_in(slot);
    write_fork(slot, fork.prefix);
    write_stored(fork.prefix.child(false), fork.children[0]);
    write_stored(fork.prefix.child(true), fork.children[1]);
  }

  void load_bucket(const Prefix& slot, std::uint64_t count) {
    bucket_.clear();
    values_.clear();
    tree_.visit_leaves(slot, count, [this](ByteView key, ByteView value) {
      bucket_.push_back({{}, values_.size(), value.size()});
      std::ranges::copy(key, bucket_.back().key.begin());
      values_.raw(value);
    });
  }

  /// Inside a bucket the forks are worked out from the keys.
  void write_leaves(const Prefix& slot, std::span<const Leaf> leaves) {
    if (!was_read(slot)) return hide_leaves(leaves);
    const std::byte* first = leaves.front().key.data();
    if (leaves.size() == 1) {
      write_kind(WitnessNode::leaf);
      out_.raw(ByteView(first, key_size_).subspan(slot.bits() / 8));
      return out_.sized(value_of(leaves.front()));
    }
    const Prefix prefix(first, shared_bits(first, leaves.back().key.data(), key_size_));
    const auto right = std::ranges::partition_point(
        leaves, [&](const Leaf& leaf) { return !Prefix::bit_of(leaf.key.data(), prefix.bits()); });
    write_fork(slot, prefix);
    write_leaves(prefix.child(false), {leaves.begin(), right});
    write_leaves(prefix.child(true), {right, leaves.end()});
  }

  /// The hash is filled in at the end, when all of them are computed together.
  void hide_leaves(std::span<const Leaf> leaves) {
    for (const Leaf& leaf : leaves) hasher_.add_leaf(leaf.key.data(), value_of(leaf));
    hasher_.end_tree();
    write_hidden(Digest());
    missing_hashes_.push_back(out_.size() - Digest::size());
  }

  void write_hidden(const Digest& hash) {
    write_kind(WitnessNode::hidden);
    out_.raw(hash);
  }

  void write_fork(const Prefix& slot, const Prefix& prefix) {
    write_kind(WitnessNode::fork);
    out_.varint(prefix.bits());
    out_.raw(prefix.bytes().subspan(slot.bits() / 8));
  }

  void write_kind(WitnessNode kind) { out_.u8(static_cast<std::uint8_t>(kind)); }

  [[nodiscard]] ByteView value_of(const Leaf& leaf) const {
    return values_.view().subspan(leaf.value_offset, leaf.value_size);
  }

  std::size_t key_size_;
  StoredTree& tree_;
  std::vector<KeyRange> ranges_;
  std::size_t next_range_ = 0;

  std::vector<Leaf> bucket_;
  ByteWriter values_;

  TreeHasher hasher_;
  std::vector<std::size_t> missing_hashes_;  ///< Offsets in `out_`, one for each tree in `hasher_`.
  ByteWriter out_;
};

}  // namespace

Bytes write_witness(const TreeShape& shape, StoredTree& tree, std::vector<KeyRange> ranges) {
  return WitnessWriter(shape, tree, std::move(ranges)).run();
}

}  // namespace bbg
