#include "bbg/index/indexed_tree.h"

#include "bbg/merkle/tree_update.h"

namespace bbg {
namespace {

/// A prefix with each bit spelled as two, 01 or 10, and padded with 00. In byte order a fork then comes
/// before all that lie below it, so a walk of the tree only ever seeks forward.
class ForkKey {
 public:
  explicit ForkKey(const Prefix& prefix) : size_((prefix.bits() + 3) / 4) {
    for (std::size_t i = 0; i < size_; ++i) {
      const auto byte = static_cast<std::size_t>(prefix.first_key()[i / 2]);
      bytes_[i] = std::byte{spelled_nibbles[i % 2 == 0 ? byte >> 4 : byte & 15]};
    }
    if (prefix.bits() % 4 != 0) bytes_[size_ - 1] &= Prefix::leading_mask(prefix.bits() % 4 * 2);
  }

  [[nodiscard]] ByteView view() const { return {bytes_.data(), size_}; }

  [[nodiscard]] static Prefix decode(ByteView key) {
    KeyBuffer bytes{};
    std::size_t bits = 0;
    for (std::size_t i = 0; i < key.size(); ++i) {
      const auto pairs = static_cast<unsigned>(key[i]);
      const unsigned nibble = (pairs >> 4 & 8) | (pairs >> 3 & 4) | (pairs >> 2 & 2) | (pairs >> 1 & 1);
      bytes[i / 2] |= static_cast<std::byte>(i % 2 == 0 ? nibble << 4 : nibble);
      bits += static_cast<std::size_t>(std::popcount(pairs));
    }
    return {bytes.data(), std::min(bits, max_key_size * 8 - 1)};
  }

 private:
  static constexpr std::array<std::uint8_t, 16> spelled_nibbles{
      0x55, 0x56, 0x59, 0x5a, 0x65, 0x66, 0x69, 0x6a, 0x95, 0x96, 0x99, 0x9a, 0xa5, 0xa6, 0xa9, 0xaa};
  std::array<std::byte, max_run_key_size> bytes_;
  std::size_t size_;
};

class NewRuns final : public TreeChanges {
 public:
  explicit NewRuns(const Path& folder) : leaves_(folder), forks_(folder) {}

  void set_leaf(ByteView key, std::optional<ByteView> value) override { leaves_.add(key, value); }

  void set_fork(const Prefix& prefix, const Fork* fork) override {
    if (fork == nullptr) return forks_.add(ForkKey(prefix).view(), std::nullopt);
    value_.clear();
    for (const Subtree& child : fork->children) {
      value_.raw(child.hash);
      value_.varint(child.leaves);
    }
    forks_.add(ForkKey(prefix).view(), value_.view());
  }

  void push_onto(OpenTable& leaves, OpenTable& forks, const Path& folder) {
    leaves.push(leaves_.finish(), folder);
    forks.push(forks_.finish(), folder);
  }

 private:
  RunWriter leaves_;
  RunWriter forks_;
  ByteWriter value_;
};

}  // namespace

Fork IndexedTree::fork_in(const Prefix& slot) {
  TableCursor& cursor = forks_.cursor();
  cursor.seek(ForkKey(slot).view());
  if (cursor.valid()) {
    ByteReader in(*cursor.value());
    const Fork fork{ForkKey::decode(cursor.key()),
                    {{{in.fixed<Digest>(), in.varint()}, {in.fixed<Digest>(), in.varint()}}}};
    if (slot.contains(fork.prefix.first_key().data())) return fork;
  }
  fail(ErrorKind::damaged_index, "the index lacks a fork");
}

void IndexedTree::visit_leaves(const Prefix& slot, std::uint64_t count, const LeafVisitor& visit) {
  TableCursor& cursor = leaves_.cursor();
  for (cursor.seek(slot.bytes()); count > 0; --count, cursor.next()) {
    // The leaves ascend from the start of the slot, so all are in it if the last one is.
    if (!cursor.valid() || (count == 1 && !slot.contains(cursor.key().data()))) {
      fail(ErrorKind::damaged_index, "the index lacks a leaf");
    }
    visit(cursor.key(), *cursor.value());
  }
}

void IndexedTree::scan(const KeyRange& range, std::size_t key_size, const LeafVisitor& visit) {
  TableCursor& cursor = leaves_.cursor();
  const ByteView high = ByteView(range.high).first(key_size);
  cursor.seek(ByteView(range.low).first(key_size));
  for (; cursor.valid() && std::is_lteq(compare(cursor.key(), high)); cursor.next()) {
    visit(cursor.key(), *cursor.value());
  }
}

std::optional<std::uint64_t> IndexedTree::count_above_buckets(ByteView bytes) {
  const Prefix wanted(KeyRange::starting_with(bytes).low.data(), bytes.size() * 8);
  Subtree subtree = root_;
  for (Prefix slot; slot.bits() < wanted.bits();) {
    if (subtree.leaves <= bucket_size_) return std::nullopt;
    const auto [prefix, children] = fork_in(slot);
    if (prefix.bits() >= wanted.bits())
      return wanted.contains(prefix.first_key().data()) ? subtree.leaves : 0;
    if (!prefix.contains(wanted.first_key().data())) return 0;
    const bool right = Prefix::bit_of(wanted.first_key().data(), prefix.bits());
    slot = prefix.child(right);
    subtree = children.at(right ? 1 : 0);
  }
  return subtree.leaves;
}

void IndexedTree::update(const TreeShape& shape, Edits& edits, const Path& folder) {
  NewRuns runs(folder);
  root_ = update_tree(shape, *this, edits, runs);
  runs.push_onto(leaves_, forks_, folder);
}

}  // namespace bbg
