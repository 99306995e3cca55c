#include "bbg/ask/algorithms/dijkstra.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <queue>

#include "bbg/ask/costs.h"

namespace bbg::ask {
namespace {

constexpr double no_way = std::numeric_limits<double>::infinity();

/// Searches from one start after another. Between starts it resets only the nodes that were reached.
class Search {
 public:
  Search(const WeightedGraph& graph, std::span<const Node> goals, Budget& budget)
      : graph_(graph), budget_(budget), goals_(goals.size()) {
    // A node is queued at most once for each edge into it.
    budget.hold(graph.nodes() * bytes_of::dijkstra_node + graph.edges().size() * bytes_of::dijkstra_edge);
    states_.resize(graph.nodes());
    for (const Node goal : goals) states_[goal].is_goal = true;
  }

  /// Settles every node that is no further from `start` than the furthest goal.
  void spread_from(Node start) {
    for (const Node node : reached_) states_[node].cost = no_way;
    reached_.assign(1, start);
    start_ = start;
    states_[start].cost = 0;

    std::priority_queue<Queued, std::vector<Queued>, std::greater<>> queue;
    queue.emplace(0, start);
    std::size_t goals_left = goals_;
    double horizon = no_way;
    while (!queue.empty() && queue.top().first <= horizon) {
      const auto [cost, node] = queue.top();
      queue.pop();
      if (cost > states_[node].cost) continue;
      if (states_[node].is_goal && --goals_left == 0) horizon = cost;
      budget_.work(1 + graph_.edges_from(node).size());
      for (const Edge& edge : graph_.edges_from(node)) {
        State& next = states_[edge.to];
        if (cost + edge.weight >= next.cost) continue;
        if (next.cost == no_way) reached_.push_back(edge.to);
        next.cost = cost + edge.weight;
        next.previous = node;
        queue.emplace(next.cost, edge.to);
      }
    }
  }

  [[nodiscard]] Route first_route(Node goal) {
    backwards_.clear();
    if (reaches(goal)) {
      backwards_.push_back(goal);
      while (backwards_.back() != start_) backwards_.push_back(states_[backwards_.back()].previous);
    }
    return route_to(goal);
  }

  /// Reports every shortest route by walking back from `goal`. It keeps its own stack, since a path may be as
  /// long as the graph.
  void tied_routes(Node goal, const WeightedGraph& reversed, const std::function<void(const Route&)>& found) {
    std::vector<std::span<const Edge>> untried;
    const auto step_to = [&](Node node) {
      backwards_.push_back(node);
      states_[node].is_on_path = true;
      untried.push_back(node == start_ ? std::span<const Edge>() : reversed.edges_from(node));
      budget_.work(1 + untried.back().size());
      if (node == start_) found(route_to(goal));
    };
    backwards_.clear();
    step_to(goal);
    while (!untried.empty()) {
      State& here = states_[backwards_.back()];
      if (untried.back().empty()) {
        here.is_on_path = false;
        backwards_.pop_back();
        untried.pop_back();
        continue;
      }
      const Edge& back = untried.back().front();
      untried.back() = untried.back().subspan(1);
      // Edges that weigh nothing can form a cycle of ties.
      const State& before = states_[back.to];
      if (!before.is_on_path && before.cost + back.weight == here.cost) step_to(back.to);
    }
  }

  [[nodiscard]] bool reaches(Node goal) const { return states_[goal].cost != no_way; }

 private:
  using Queued = std::pair<double, Node>;

  struct State {
    double cost = no_way;
    Node previous = 0;
    bool is_goal = false;
    bool is_on_path = false;
  };

  Route route_to(Node goal) {
    budget_.work(1 + backwards_.size());
    path_.assign(backwards_.rbegin(), backwards_.rend());
    return {start_, goal, states_[goal].cost, path_};
  }

  const WeightedGraph& graph_;
  Budget& budget_;
  std::size_t goals_;
  Node start_ = 0;
  std::vector<State> states_;
  std::vector<Node> reached_;
  std::vector<Node> backwards_;
  std::vector<Node> path_;
};

}  // namespace

void shortest_routes(const WeightedGraph& graph, std::span<const Node> starts, std::span<const Node> goals,
                     bool keep_ties, Budget& budget, const std::function<void(const Route&)>& found) {
  if (goals.empty()) return;
  Search search(graph, goals, budget);
  const auto reversed = keep_ties ? std::optional(graph.reversed(budget)) : std::nullopt;
  for (const Node start : starts) {
    search.spread_from(start);
    for (const Node goal : goals) {
      if (reversed && search.reaches(goal)) {
        search.tied_routes(goal, *reversed, found);
      } else {
        found(search.first_route(goal));
      }
    }
  }
}

}  // namespace bbg::ask
