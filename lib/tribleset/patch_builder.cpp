// Building a PATCH from many keys at once: a radix sort whose buckets become the branches.
#include <numeric>

#include "bbg/base/memory.h"
#include "bbg/tribleset/patch.h"

namespace bbg {
namespace {

using patch::NodeRef;

struct Item {
  const std::byte* key;
  std::uint32_t entry;
  std::uint8_t byte;  ///< The one being sorted by, so that the key is read once for each level.
};

/// Stable, so that of equal keys every trie keeps the first, and they share it.
void sort_by_byte(std::span<Item> items, std::span<Item> scratch) {
  constexpr std::size_t few = 24;
  if (items.size() <= few) {
    for (std::size_t i = 1; i < items.size(); ++i) {
      for (std::size_t at = i; at > 0 && items[at].byte < items[at - 1].byte; --at)
        std::swap(items[at], items[at - 1]);
    }
    return;
  }
  std::array<std::uint32_t, 256> next{};
  for (const Item& item : items) ++next[item.byte];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), std::uint32_t{0});
  for (const Item& item : items) scratch[next[item.byte]++] = item;
  std::ranges::copy(scratch.first(items.size()), items.begin());
}

struct Subtree {
  NodeRef node;
  patch::Summary summary;
};

}  // namespace

class Patch::Builder {
 public:
  Builder(const KeyLayout& layout, std::span<const Entry> entries)
      : layout_(layout), entries_(entries), scratch_(entries.size()) {}

  /// The keys of `items` agree before depth `from`.
  Subtree build(std::span<Item> items, std::size_t from) {
    prefetch(items);
    std::size_t depth = layout_.key_size();
    for (std::size_t i = 1; i < items.size() && depth > from; ++i) {
      depth = layout_.first_difference(items.front().key, items[i].key, from, depth);
    }
    if (depth < layout_.key_size()) return build_branch(items, depth);
    const Entry& entry = entries_[items.front().entry];
    return {entry.leaf_, entry.summary_};
  }

 private:
  Subtree build_branch(std::span<Item> items, std::size_t depth) {
    for (Item& item : items) item.byte = layout_.byte_at(item.key, depth);
    sort_by_byte(items, scratch_);
    std::size_t children = 1;
    for (std::size_t i = 1; i < items.size(); ++i) children += items[i].byte != items[i - 1].byte ? 1U : 0U;

    NodeRef parent = NodeRef::new_branch(depth, children);
    while (!items.empty()) {
      const std::uint8_t byte = items.front().byte;
      std::size_t size = 1;
      while (size < items.size() && items[size].byte == byte) ++size;
      Subtree child = build(items.first(size), depth + 1);
      parent.edit().gain(child.summary, child.node.distinct(layout_, depth));
      child.node.set_byte(byte);
      parent.add_child(std::move(child.node));
      items = items.subspan(size);
    }
    const patch::Summary summary = parent.summary();
    return {std::move(parent), summary};
  }

  /// Sorting scatters the leaves and the entries, so a small group starts all its cache misses at once.
  /// Unless it is inlined, GCC may drop the call as having no effect.
  [[gnu::always_inline]] void prefetch(std::span<const Item> items) const {
    if (items.size() == 1 || items.size() > 64) return;
    for (const Item& item : items) {
      __builtin_prefetch(&entries_[item.entry]);
      __builtin_prefetch(item.key - sizeof(patch::Leaf));
      __builtin_prefetch(item.key + layout_.key_size() - 1);
    }
  }

  const KeyLayout& layout_;
  std::span<const Entry> entries_;
  LargeVector<Item> scratch_;
};

Patch::Patch(const KeyLayout& layout, std::span<const Entry> entries) : layout_(&layout) {
  if (entries.empty()) return;
  if (entries.size() > UINT32_MAX) fail(ErrorKind::invalid_input, "a set cannot be built from 2^32 keys");
  LargeVector<Item> items(entries.size());
  for (std::uint32_t i = 0; i < entries.size(); ++i) {
    check_key(entries[i].key());
    items[i] = {entries[i].key().data(), i, 0};
  }
  root_ = Builder(layout, entries).build(items, 0).node;
}

}  // namespace bbg
