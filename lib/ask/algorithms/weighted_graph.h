// The directed, weighted graph that the algorithms work on. It is the same, to the bit, for any order of its
// input edges.
#pragma once

#include <span>
#include <vector>

#include "bbg/ask/budget.h"

namespace bbg::ask {

/// Nodes are numbered from 0.
using Node = std::uint32_t;

struct Edge {
  Node from = 0;
  Node to = 0;
  double weight = 1;
};

/// What becomes of several edges with the same two ends.
enum class ParallelEdges { keep_lightest, add_up };

class WeightedGraph {
 public:
  /// Small enough that no sum of weights overflows.
  static constexpr double max_weight = 1e200;

  /// No weight may be negative. Parallel edges are added from the lightest up, so rounding does not depend on
  /// their order.
  WeightedGraph(std::size_t nodes, std::vector<Edge> edges, ParallelEdges parallel, Budget& budget);

  [[nodiscard]] std::size_t nodes() const { return starts_.size() - 1; }
  /// In the order of `from`, then `to`.
  [[nodiscard]] std::span<const Edge> edges() const { return edges_; }
  [[nodiscard]] std::span<const Edge> edges_from(Node node) const {
    return edges().subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

  [[nodiscard]] WeightedGraph reversed(Budget& budget) const;

 private:
  std::vector<Edge> edges_;
  std::vector<std::size_t> starts_;
};

/// Adds the opposite of each edge.
void add_opposites(std::vector<Edge>& edges);

}  // namespace bbg::ask
