#include "bbg/ask/algorithms/weighted_graph.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "bbg/ask/costs.h"

namespace bbg::ask {

WeightedGraph::WeightedGraph(std::size_t nodes, std::vector<Edge> edges, ParallelEdges parallel,
                             Budget& budget)
    : edges_(std::move(edges)) {
  budget.hold(edges_.size() * bytes_of::graph_edge + nodes * bytes_of::graph_node);
  budget.work(edges_.size() + nodes);
  std::ranges::sort(edges_, [](const Edge& a, const Edge& b) {
    return std::tie(a.from, a.to, a.weight) < std::tie(b.from, b.to, b.weight);
  });
  starts_.resize(nodes + 1);
  std::size_t kept = 0;
  for (const Edge& edge : edges_) {
    if (kept == 0 || edges_[kept - 1].from != edge.from || edges_[kept - 1].to != edge.to) {
      ++starts_[edge.from + 1];
      edges_[kept++] = edge;
    } else if (parallel == ParallelEdges::add_up) {
      edges_[kept - 1].weight += edge.weight;
    }
  }
  edges_.resize(kept);
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

WeightedGraph WeightedGraph::reversed(Budget& budget) const {
  std::vector<Edge> opposites = edges_;
  for (Edge& edge : opposites) std::swap(edge.from, edge.to);
  return {nodes(), std::move(opposites), ParallelEdges::keep_lightest, budget};
}

void add_opposites(std::vector<Edge>& edges) {
  const std::size_t given = edges.size();
  edges.reserve(2 * given);
  for (std::size_t i = 0; i < given; ++i) edges.push_back({edges[i].to, edges[i].from, edges[i].weight});
}

}  // namespace bbg::ask
