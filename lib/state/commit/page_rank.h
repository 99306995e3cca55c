// Weighted PageRank in integers alone, so that every machine gets the same ranks.
#pragma once

#include <cstdint>
#include <span>

#include "bbg/base/memory.h"

namespace bbg {

/// What all ranks add up to, but for rounding down. JSON readers keep numbers of this size exactly.
inline constexpr std::uint64_t total_rank = 1'000'000'000'000;

struct WeightedEdge {
  std::uint32_t from;
  std::uint32_t to;
  std::uint64_t weight;
};

/// The rank of each of `nodes`, with a damping of 0.85. A node with no edge out spreads its rank evenly.
/// Every weight must be at least 1, and their sum below 2^64. The order of `edges` does not matter.
[[nodiscard]] LargeVector<std::uint64_t> page_rank(std::size_t nodes, LargeVector<WeightedEdge> edges);

}  // namespace bbg
