#include "bbg/tribleset/patch_node.h"

#include <sodium.h>

#include <memory>

#include "bbg/crypto/signature.h"
#include "bbg/tribleset/block_pool.h"

namespace bbg::patch {
namespace {

constexpr std::size_t branch_bytes(std::size_t slots) {
  return sizeof(Branch) + slots * sizeof(NodeRef);
}

static_assert(branch_bytes(largest_table) <= largest_block);

}  // namespace

// XOR is linear: whoever can compute these hashes can find two sets with the same sum, and so make a union
// drop keys. They are therefore keyed afresh in each process, never leave it, and authenticate nothing.
Summary Summary::of_key(ByteView key) {
  static const auto secret = [] {
    std::array<unsigned char, crypto_shorthash_siphashx24_KEYBYTES> bytes{};
    fill_random(std::as_writable_bytes(std::span(bytes)));
    return bytes;
  }();
  Summary summary{{}, 1};
  ::crypto_shorthash_siphashx24(reinterpret_cast<unsigned char*>(summary.hash.data()),
                                reinterpret_cast<const unsigned char*>(key.data()), key.size(),
                                secret.data());
  return summary;
}

NodeRef NodeRef::new_leaf(ByteView key) {
  auto* leaf = new (allocate_block(sizeof(Leaf) + key.size())) Leaf;
  leaf->size = static_cast<std::uint32_t>(key.size());
  std::ranges::copy(key, reinterpret_cast<std::byte*>(leaf + 1));
  NodeRef result;
  result.bits_ = reinterpret_cast<std::uintptr_t>(leaf) | leaf_bit;
  return result;
}

NodeRef NodeRef::new_branch(std::size_t depth, std::size_t children) {
  const std::size_t size = std::bit_ceil(std::max<std::size_t>(children, 2));
  auto* branch = new (allocate_block(branch_bytes(size))) Branch;
  branch->depth_ = static_cast<std::uint16_t>(depth);
  branch->size_ = static_cast<std::uint16_t>(size);
  std::ranges::uninitialized_default_construct(branch->slots());
  NodeRef result;
  result.bits_ = reinterpret_cast<std::uintptr_t>(branch);
  return result;
}

void NodeRef::add_child(NodeRef child) {
  for (;; resize(2 * branch().slots().size())) {
    Branch& parent = unshared();
    if (parent.sample_ == nullptr) parent.sample_ = &child.sample();
    if (NodeRef* slot = ByteTable(parent.slots()).make_room(child.byte())) {
      *slot = std::move(child);
      return;
    }
  }
}

void NodeRef::tidy() {
  Branch& parent = unshared();
  std::size_t children = 0;
  NodeRef* last = nullptr;
  for (NodeRef& slot : parent.slots()) {
    if (!slot) continue;
    ++children;
    last = &slot;
  }
  if (children < 2) {
    *this = last != nullptr ? std::move(*last) : NodeRef();
    return;
  }
  parent.sample_ = &last->sample();
  if (children * 4 <= parent.size_) resize(children * 2);
}

NodeRef NodeRef::emptied_copy(std::size_t children) const {
  NodeRef result = new_branch(branch().depth(), children);
  result.set_byte(byte());
  result.unshared().gain(summary(), branch().distinct_);
  result.unshared().sample_ = branch().sample_;
  return result;
}

void NodeRef::unshare() {
  NodeRef copy = emptied_copy(branch().size_);
  std::ranges::copy(branch().slots(), copy.unshared().slots().begin());
  *this = std::move(copy);
}

void NodeRef::resize(std::size_t children) {
  NodeRef resized = emptied_copy(children);
  for (NodeRef& slot : unshared().slots()) {
    if (slot) resized.add_child(std::move(slot));
  }
  *this = std::move(resized);
}

void NodeRef::release() noexcept {
  if (is_shared() && node()->references.fetch_sub(1, std::memory_order_acq_rel) > 1) return;
  if (is_leaf()) {
    free_block(node(), sizeof(Leaf) + sample().size);
  } else {
    const std::span<NodeRef> slots = unshared().slots();
    std::ranges::destroy(slots);
    free_block(node(), branch_bytes(slots.size()));
  }
}

}  // namespace bbg::patch
