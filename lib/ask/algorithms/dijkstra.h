// Shortest paths by Dijkstra's algorithm, as docs/reference/algorithms.md defines them.
#pragma once

#include <functional>

#include "bbg/ask/algorithms/weighted_graph.h"

namespace bbg::ask {

struct Route {
  Node start = 0;
  Node goal = 0;
  double cost = 0;             ///< Infinite if the goal cannot be reached.
  std::span<const Node> path;  ///< With both ends; empty if there is no route. Valid only in the callback.
};

/// Calls `found` with a shortest route from each start to each goal, or with `keep_ties` with every shortest
/// one that repeats no node. `goals` must be distinct.
void shortest_routes(const WeightedGraph& graph, std::span<const Node> starts, std::span<const Node> goals,
                     bool keep_ties, Budget& budget, const std::function<void(const Route&)>& found);

}  // namespace bbg::ask
