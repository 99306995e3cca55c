#include "bbg/ask/algorithms/page_rank.h"

#include <cmath>

#include "bbg/ask/costs.h"

namespace bbg::ask {

std::vector<double> page_rank(const WeightedGraph& graph, const PageRankOptions& options, Budget& budget) {
  if (graph.nodes() == 0) return {};
  budget.hold(graph.nodes() * bytes_of::page_rank_node);
  const auto count = static_cast<double>(graph.nodes());
  std::vector<double> ranks(graph.nodes(), 1 / count);
  std::vector<double> received;

  for (std::uint64_t iteration = 0; iteration < options.iterations; ++iteration) {
    budget.work(graph.nodes() + graph.edges().size());
    received.assign(graph.nodes(), 0);
    double stranded = 0;
    for (Node node = 0; node < graph.nodes(); ++node) {
      const std::span<const Edge> edges = graph.edges_from(node);
      if (edges.empty()) {
        stranded += ranks[node];
        continue;
      }
      const double share = ranks[node] / static_cast<double>(edges.size());
      for (const Edge& edge : edges) received[edge.to] += share;
    }

    const double base = (1 - options.theta + options.theta * stranded) / count;
    double change = 0;
    for (Node node = 0; node < graph.nodes(); ++node) {
      const double rank = base + options.theta * received[node];
      change += std::abs(rank - ranks[node]);
      ranks[node] = rank;
    }
    if (change < options.epsilon) break;
  }
  return ranks;
}

}  // namespace bbg::ask
