// The nodes of a PATCH, and the counted references that own them. It is installed only because patch.h
// includes it.
//
// A node with several references is immutable. Between operations, every branch has at least two
// children, and its keys agree on all bytes before its depth.
#pragma once

#include <atomic>

#include "bbg/tribleset/byte_table.h"
#include "bbg/tribleset/key_layout.h"

namespace bbg::patch {

/// What is known of a set of keys without visiting them.
struct Summary {
  std::array<std::uint64_t, 2> hash{};  ///< The XOR of the keys' hashes.
  std::size_t count = 0;

  [[nodiscard]] static Summary of_key(ByteView key);

  /// Adds the keys of `other`, none of which may be in this set.
  void operator+=(const Summary& other) {
    hash = {hash[0] ^ other.hash[0], hash[1] ^ other.hash[1]};
    count += other.count;
  }
  /// Removes the keys of `other`, all of which must be in this set.
  void operator-=(const Summary& other) { *this += {other.hash, 0 - other.count}; }

  bool operator==(const Summary&) const = default;
};

struct Node {
  mutable std::atomic<std::uint32_t> references = 1;
};

/// Its key follows it in memory. Its hash is computed when needed, which saves 16 bytes.
struct Leaf : Node {
  std::uint32_t size = 0;

  [[nodiscard]] ByteView key() const { return {reinterpret_cast<const std::byte*>(this + 1), size}; }
};

class Branch;

/// One word: the byte under which a parent files it, the node's address, and whether that is a leaf.
class NodeRef {
 public:
  NodeRef() = default;
  NodeRef(const NodeRef& other) : bits_(other.bits_) {
    if (*this) node()->references.fetch_add(1, std::memory_order_relaxed);
  }
  NodeRef(NodeRef&& other) noexcept : bits_(std::exchange(other.bits_, 0)) {}
  NodeRef& operator=(NodeRef other) noexcept {
    std::swap(bits_, other.bits_);
    return *this;
  }
  ~NodeRef() {
    if (*this) release();
  }

  [[nodiscard]] static NodeRef new_leaf(ByteView key);
  /// A branch with no children yet, and room for about `children`.
  [[nodiscard]] static NodeRef new_branch(std::size_t depth, std::size_t children);

  explicit operator bool() const { return bits_ != 0; }
  [[nodiscard]] std::uint8_t byte() const { return static_cast<std::uint8_t>(bits_ >> byte_shift); }
  void set_byte(std::uint8_t byte) { bits_ = bits_ << 8 >> 8 | std::uint64_t{byte} << byte_shift; }

  [[nodiscard]] bool is_leaf() const { return (bits_ & leaf_bit) != 0; }
  [[nodiscard]] const Branch& branch() const;
  /// This node if it is a leaf, or else any leaf below it. Its key has the prefix that all keys below the
  /// node share.
  [[nodiscard]] const Leaf& sample() const;
  [[nodiscard]] const std::byte* sample_key() const { return sample().key().data(); }
  /// The length of the prefix that all keys below the node share.
  [[nodiscard]] std::size_t depth(const KeyLayout& layout) const;
  [[nodiscard]] std::size_t count() const;
  [[nodiscard]] Summary summary() const;
  /// How many different values its keys have in the segment that holds `depth`, at or above its own.
  [[nodiscard]] std::size_t distinct(const KeyLayout& layout, std::size_t depth) const;

  /// Starts loading the node into the cache.
  void prefetch() const {
    __builtin_prefetch(node());
    __builtin_prefetch(reinterpret_cast<const std::byte*>(node()) + 64);
  }

  /// Whether both are known to hold the same keys without reading any.
  [[nodiscard]] bool has_same_keys(const NodeRef& other) const;

  /// The branch, copied first if it is shared.
  [[nodiscard]] Branch& edit();
  /// Files `child` under its byte in this unshared branch, which may move. Leaves the counts alone.
  void add_child(NodeRef child);
  /// After children of this unshared branch were emptied: shrinks it, or replaces it with what is left.
  void tidy();

 private:
  static constexpr int byte_shift = 56;
  static constexpr std::uint64_t leaf_bit = 1;

  [[nodiscard]] Node* node() const {
    return reinterpret_cast<Node*>(bits_ << 8 >> 8 & ~leaf_bit);  // NOLINT(performance-no-int-to-ptr)
  }
  [[nodiscard]] bool is_shared() const { return node()->references.load(std::memory_order_acquire) > 1; }
  [[nodiscard]] Branch& unshared();
  [[nodiscard]] NodeRef emptied_copy(std::size_t children) const;
  void unshare();
  void resize(std::size_t children);
  void release() noexcept;

  std::uint64_t bits_ = 0;
};

/// Its table of children follows it in memory.
class Branch : public Node {
 public:
  [[nodiscard]] std::size_t depth() const { return depth_; }
  [[nodiscard]] Summary summary() const { return {hash_, count_}; }

  /// The slots of the children, in no order. Some are empty.
  [[nodiscard]] std::span<const NodeRef> slots() const {
    return {reinterpret_cast<const NodeRef*>(this + 1), size_};
  }
  [[nodiscard]] std::span<NodeRef> slots() { return {reinterpret_cast<NodeRef*>(this + 1), size_}; }
  [[nodiscard]] const NodeRef* find(std::uint8_t byte) const { return ByteTable(slots()).find(byte); }
  [[nodiscard]] NodeRef* find(std::uint8_t byte) { return ByteTable(slots()).find(byte); }

  /// Records that `keys` came or went, and with them `distinct` values of this branch's segment.
  void gain(const Summary& keys, std::size_t distinct);
  void lose(const Summary& keys, std::size_t distinct);

 private:
  friend class NodeRef;
  void set_summary(const Summary& summary);

  std::uint16_t depth_ = 0;
  std::uint16_t size_ = 0;
  std::uint32_t count_ = 0;
  std::uint32_t distinct_ = 0;
  std::array<std::uint64_t, 2> hash_{};
  const Leaf* sample_ = nullptr;
};

static_assert(sizeof(NodeRef) == 8 && sizeof(Leaf) == 8 && sizeof(Branch) == 40);

inline const Branch& NodeRef::branch() const {
  return *static_cast<const Branch*>(node());
}

inline const Leaf& NodeRef::sample() const {
  return is_leaf() ? *static_cast<const Leaf*>(node()) : *branch().sample_;
}

inline std::size_t NodeRef::depth(const KeyLayout& layout) const {
  return is_leaf() ? layout.key_size() : branch().depth();
}

inline std::size_t NodeRef::count() const {
  return is_leaf() ? 1 : branch().count_;
}

inline Summary NodeRef::summary() const {
  return is_leaf() ? Summary::of_key(sample().key()) : branch().summary();
}

inline std::size_t NodeRef::distinct(const KeyLayout& layout, std::size_t depth) const {
  return !is_leaf() && branch().depth() < layout.segment_end(depth) ? branch().distinct_ : 1;
}

inline bool NodeRef::has_same_keys(const NodeRef& other) const {
  return node() == other.node() || (!is_leaf() && !other.is_leaf() && summary() == other.summary());
}

inline Branch& NodeRef::unshared() {
  return *static_cast<Branch*>(node());
}

inline Branch& NodeRef::edit() {
  if (is_shared()) unshare();
  return unshared();
}

inline void Branch::set_summary(const Summary& summary) {
  if (summary.count > UINT32_MAX) fail(ErrorKind::invalid_input, "a set cannot hold 2^32 keys");
  hash_ = summary.hash;
  count_ = static_cast<std::uint32_t>(summary.count);
}

inline void Branch::gain(const Summary& keys, std::size_t distinct) {
  Summary total = summary();
  total += keys;
  set_summary(total);
  distinct_ += static_cast<std::uint32_t>(distinct);
}

inline void Branch::lose(const Summary& keys, std::size_t distinct) {
  Summary total = summary();
  total -= keys;
  set_summary(total);
  distinct_ -= static_cast<std::uint32_t>(distinct);
}

}  // namespace bbg::patch
