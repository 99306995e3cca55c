// Sorting by counting, for the two kinds of key that need no comparisons to spread: dense numbers and
// hashes.
#pragma once

#include <algorithm>
#include <numeric>

#include "bbg/base/bytes.h"
#include "bbg/base/memory.h"

namespace bbg {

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

/// The indexes of `hashes` in ascending order of hash. Fastest when they are uniform, and O(n log n)
/// when they are not.
template <class Hash>
[[nodiscard]] LargeVector<std::uint32_t> order_of_hashes(std::span<const Hash> hashes) {
  constexpr int most_group_bits = 18;
  const int group_bits = std::clamp(static_cast<int>(std::bit_width(hashes.size())) - 2, 1, most_group_bits);
  const auto word_of = [&](std::size_t i) { return load_big_endian(hashes[i].data()); };

  // The bits after the group's sit above the index, so that a group sorts without touching the hashes.
  const auto entries = sort_into_groups(
      hashes.size(), std::size_t{1} << group_bits,
      [&](std::size_t i) { return word_of(i) >> (64 - group_bits); },
      [&](std::size_t i) -> std::uint64_t { return word_of(i) << group_bits >> 32 << 32 | i; },
      [&](std::span<std::uint64_t> group) {
        std::sort(group.begin(), group.end(), [&](std::uint64_t a, std::uint64_t b) {
          return a >> 32 != b >> 32 ? a < b : hashes[a & UINT32_MAX] < hashes[b & UINT32_MAX];
        });
      });
  return {entries.begin(), entries.end()};
}

}  // namespace bbg
