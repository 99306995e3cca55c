// Sorting helpers: removing duplicates, and counting sorts by group number or by a key of fixed size.
#pragma once

#include <algorithm>
#include <functional>
#include <numeric>

#include "bbg/base/bytes.h"
#include "bbg/base/memory.h"

namespace bbg {

template <class Items>
void sort_distinct(Items& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// Whether each item is above the one before it, by `key`.
template <class Items, class Key = std::identity>
[[nodiscard]] bool is_sorted_distinct(const Items& items, const Key& key = {}) {
  return std::ranges::adjacent_find(items, std::greater_equal<>(), key) == std::ranges::end(items);
}

/// `item_at(i)` for each i below `count`, ordered by `group_of(i)`, which is below `groups`. Stable.
/// `finish_group` may then reorder each group's span.
template <class GroupOf, class ItemAt, class FinishGroup>
[[nodiscard]] auto sort_into_groups(std::size_t count, std::size_t groups, const GroupOf& group_of,
                                    const ItemAt& item_at, const FinishGroup& finish_group) {
  LargeVector<std::uint32_t> next(groups + 1, 0);
  for (std::size_t i = 0; i < count; ++i) ++next[group_of(i) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());

  LargeVector<decltype(item_at(0))> items(count);
  for (std::size_t i = 0; i < count; ++i) items[next[group_of(i)]++] = item_at(i);
  for (std::size_t group = 0, start = 0; group < groups; start = next[group++]) {
    if (next[group] - start > 1) finish_group(std::span(items).subspan(start, next[group] - start));
  }
  return items;
}

/// The indexes of `count` keys in ascending order; equal keys keep their order. The first key is at `first`,
/// each has `key_size` bytes, a multiple of 8, and the next is `stride` bytes on.
[[nodiscard]] LargeVector<std::uint32_t> order_of_keys(const std::byte* first, std::size_t count,
                                                       std::size_t key_size, std::size_t stride);

/// `order_of_keys` for items that are their own keys, such as hashes.
template <class Key>
[[nodiscard]] LargeVector<std::uint32_t> order_of(std::span<const Key> keys) {
  static_assert(sizeof(Key) % 8 == 0 && std::has_unique_object_representations_v<Key>);
  return order_of_keys(std::as_bytes(keys).data(), keys.size(), sizeof(Key), sizeof(Key));
}

}  // namespace bbg
