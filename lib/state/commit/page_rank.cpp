#include "bbg/state/commit/page_rank.h"

#include <algorithm>
#include <cassert>

#include "bbg/base/int128.h"

namespace bbg {
namespace {

constexpr std::uint64_t guard_digits = 1'000'000;
constexpr std::uint64_t whole = total_rank * guard_digits;
constexpr std::uint64_t damping = UINT64_MAX / 100 * 85;  // In units of 2^-64.
constexpr std::uint64_t tolerance = whole / 1'000'000'000;
// Each round shrinks the error by the damping, so only rounding could keep it from settling sooner.
constexpr int max_rounds = 200;

/// Replaces each weight by the part of its source's rank that the edge carries, in units of 2^-64.
void turn_into_shares(std::size_t nodes, std::span<WeightedEdge> edges) {
  LargeVector<std::uint64_t> totals(nodes, 0);
  for (const WeightedEdge& edge : edges) totals[edge.from] += edge.weight;
  for (WeightedEdge& edge : edges)
    edge.weight = static_cast<std::uint64_t>(Uint128{edge.weight} * damping / totals[edge.from]);
}

}  // namespace

LargeVector<std::uint64_t> page_rank(std::size_t nodes, LargeVector<WeightedEdge> edges) {
  if (nodes == 0) return {};
  turn_into_shares(nodes, edges);
  LargeVector<std::uint64_t> ranks(nodes, whole / nodes);
  LargeVector<std::uint64_t> next(nodes);
  std::uint64_t change = whole;
  for (int round = 0; round < max_rounds && change >= tolerance; ++round) {
    std::ranges::fill(next, 0);
    std::uint64_t left = whole;
    for (const WeightedEdge& edge : edges) {
      const auto carried = static_cast<std::uint64_t>(Uint128{ranks[edge.from]} * edge.weight >> 64);
      assert(carried <= left);
      next[edge.to] += carried;
      left -= carried;
    }
    change = 0;
    for (std::size_t node = 0; node < nodes; ++node) {
      next[node] += left / nodes;
      change += std::max(next[node], ranks[node]) - std::min(next[node], ranks[node]);
    }
    std::swap(ranks, next);
  }
  for (std::uint64_t& rank : ranks) rank /= guard_digits;
  return ranks;
}

}  // namespace bbg
