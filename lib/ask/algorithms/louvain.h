// Communities by the Louvain method, as docs/reference/algorithms.md defines it. It raises directed
// modularity, which is the usual kind where each edge has its opposite.
#pragma once

#include "bbg/ask/algorithms/weighted_graph.h"

namespace bbg::ask {

struct LouvainOptions {
  std::uint64_t max_iter = 10;  ///< Passes over the nodes of one level.
  double delta = 0.0001;        ///< A level ends with a pass that adds no more modularity than this.
};

/// The community of each node. They are numbered from 0, in the order of their first members.
using Partition = std::vector<Node>;

/// Returns a partition for each level, at least one, the finest first. The nodes of a level are the
/// communities of the level before.
[[nodiscard]] std::vector<Partition> louvain(const WeightedGraph& graph, const LouvainOptions& options,
                                             Budget& budget);

}  // namespace bbg::ask
