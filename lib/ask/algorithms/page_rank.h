// PageRank by power iteration, as docs/reference/algorithms.md defines it.
#pragma once

#include "bbg/ask/algorithms/weighted_graph.h"

namespace bbg::ask {

struct PageRankOptions {
  double theta = 0.85;      ///< The chance of following an edge, and not jumping to any node.
  double epsilon = 0.0001;  ///< Stop once an iteration changes the ranks by less than this in total.
  std::uint64_t iterations = 10;
};

/// The rank of each node. Weights are ignored.
[[nodiscard]] std::vector<double> page_rank(const WeightedGraph& graph, const PageRankOptions& options,
                                            Budget& budget);

}  // namespace bbg::ask
