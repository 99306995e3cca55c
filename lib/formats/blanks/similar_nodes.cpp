#include "bbg/formats/blanks/similar_nodes.h"

#include <ranges>

#include "bbg/formats/blanks/best_candidates.h"

namespace bbg::blanks {
namespace {

/// Enough to place an item of a long list of ones and zeros by the items after it.
constexpr unsigned max_hash_depth = 32;

/// A hash for each node. Zero says nothing about it.
using Hashes = std::vector<std::uint64_t>;

using KeyedNode = std::pair<std::uint64_t, Node>;
using KeyedNodes = std::span<const KeyedNode>;

/// Calls `visit` with the incoming and the current nodes of each key that both sides have.
template <class Visit>
void for_each_shared_key(const BlankGraph& graph, std::vector<KeyedNode> keyed, const Visit& visit) {
  std::ranges::sort(keyed);
  for_each_run<KeyedNode>(keyed, &KeyedNode::first, [&](KeyedNodes run) {
    const auto incoming = static_cast<std::size_t>(
        std::ranges::count_if(run, [&](const KeyedNode& item) { return graph.is_first_side(item.second); }));
    if (incoming > 0 && incoming < run.size()) visit(run.first(incoming), run.subspan(incoming));
  });
}

/// Hashes of `nodes` to depths 0, 1, 2, 4 and so on. Depth 0 covers a node's features, and each further one
/// the nodes that it points to. A feature that only one side has is left out, since no matching can keep it.
std::vector<Hashes> hashes_by_depth(const BlankGraph& graph, std::span<const Node> nodes) {
  std::vector<KeyedNode> features;
  for (const Node node : nodes) {
    for (const std::uint64_t feature : graph.features[node]) features.emplace_back(feature, node);
  }
  Hashes own(graph.size);
  for_each_shared_key(graph, std::move(features), [&](KeyedNodes incoming, KeyedNodes current) {
    for (const KeyedNodes side : {incoming, current}) {
      for (const auto& [feature, node] : side) own[node] += feature;
    }
  });

  std::vector<std::pair<Node, Edge>> arrows;
  for (const Node node : nodes) {
    for (const Edge& edge : graph.edges[node]) {
      if (edge.is_outgoing) arrows.emplace_back(node, edge);
    }
  }
  std::vector<Hashes> kept{own};
  Hashes previous = own;
  Hashes next;
  for (unsigned depth = 1; depth <= max_hash_depth; ++depth) {
    next = own;
    for (const auto& [node, edge] : arrows) next[node] += mix(edge.label + previous[edge.other]);
    if (next == kept.back()) break;
    if (std::has_single_bit(depth)) kept.push_back(next);
    previous.swap(next);
  }
  return kept;
}

class SimilarNodes {
 public:
  SimilarNodes(const BlankGraph& graph, Partners& partners, std::vector<Node> nodes)
      : graph_(graph),
        partners_(partners),
        nodes_(std::move(nodes)),
        depths_(hashes_by_depth(graph, nodes_)) {}

  /// Goes from the surest evidence to the weakest.
  void match() {
    for (const Node node : nodes_) {
      if (graph_.is_first_side(node) && graph_.is_unchanged[node]) pair_up(node, graph_.namesakes[node]);
    }
    follow_sure_edges();
    for (const auto& hashes : std::views::reverse(depths_)) {
      for_each_shared_key(graph_, free_nodes_by(hashes), [&](KeyedNodes incoming, KeyedNodes current) {
        // Beside a pair, it is better to choose later, when the edges to that pair are counted too.
        if (is_beside_a_pair(incoming[0].second) && is_beside_a_pair(current[0].second)) return;
        pair_if_single(incoming, current);
        follow_sure_edges();
      });
    }
    follow_all_edges();
    for (const Candidate& candidate : best_candidates(graph_, partners_)) {
      pair_up(candidate.incoming, candidate.current);
      follow_all_edges();
    }

    pairs_unequal_neighbours_ = true;
    all_followed_ = 0;
    follow_all_edges();
    for (const auto& hashes : std::views::reverse(depths_))
      pair_in_order(free_nodes_by(hashes), &SimilarNodes::follow_all_edges);
  }

 private:
  [[nodiscard]] bool is_free(Node node) const { return partners_[node] == no_node; }

  [[nodiscard]] bool is_beside_a_pair(Node node) const {
    return !std::ranges::all_of(graph_.edges[node], [&](const Edge& edge) { return is_free(edge.other); });
  }

  void pair_up(Node incoming, Node current) {
    if (!is_free(incoming) || !is_free(current)) return;
    // A name without the prefix is blank only while it is nested in a blank node, as `incoming` may not be.
    if (graph_.has_blank_prefix[incoming] && !graph_.has_blank_prefix[current]) return;
    partners_[incoming] = current;
    partners_[current] = incoming;
    paired_.push_back(incoming);
  }

  void pair_if_single(KeyedNodes incoming, KeyedNodes current) {
    if (incoming.size() == 1 && current.size() == 1) pair_up(incoming[0].second, current[0].second);
  }

  /// Pairs free nodes that have the same key. Each pair is followed before the next is chosen, since it may
  /// settle which of the rest belong together.
  void pair_in_order(std::vector<KeyedNode> keyed, void (SimilarNodes::*follow)()) {
    for_each_shared_key(graph_, std::move(keyed), [&](KeyedNodes incoming, KeyedNodes current) {
      for (const KeyedNode& item : incoming) {
        while (!current.empty() && !is_free(current.front().second)) current = current.subspan(1);
        if (current.empty()) return;
        pair_up(item.second, current.front().second);
        (this->*follow)();
      }
    });
  }

  [[nodiscard]] std::vector<KeyedNode> free_nodes_by(const Hashes& hashes) const {
    std::vector<KeyedNode> keyed;
    for (const Node node : nodes_) {
      if (is_free(node) && hashes[node] != 0) keyed.emplace_back(hashes[node], node);
    }
    return keyed;
  }

  /// The free neighbours of a paired node and of its partner, by their edge and by `hashes` unless it is
  /// null.
  [[nodiscard]] std::vector<KeyedNode> free_neighbours(Node node, const Hashes* hashes) const {
    std::vector<KeyedNode> keyed;
    for (const Node end : {node, partners_[node]}) {
      for (const Edge& edge : graph_.edges[end]) {
        if (is_free(edge.other))
          keyed.emplace_back(edge.label + (hashes == nullptr ? 0 : (*hashes)[edge.other]), edge.other);
      }
    }
    return keyed;
  }

  /// From each new pair, pairs the neighbours that have the same edge and features, where there is no choice.
  void follow_sure_edges() {
    while (sure_followed_ < paired_.size()) {
      for_each_shared_key(
          graph_, free_neighbours(paired_[sure_followed_++], &depths_.front()),
          [&](KeyedNodes incoming, KeyedNodes current) { pair_if_single(incoming, current); });
    }
  }

  /// Also where there is a choice, which the deepest equal hash decides.
  void follow_all_edges() {
    follow_sure_edges();
    while (all_followed_ < paired_.size()) {
      const Node node = paired_[all_followed_++];
      for (const auto& hashes : std::views::reverse(depths_))
        pair_in_order(free_neighbours(node, &hashes), &SimilarNodes::follow_sure_edges);
      if (pairs_unequal_neighbours_)
        pair_in_order(free_neighbours(node, nullptr), &SimilarNodes::follow_sure_edges);
    }
  }

  const BlankGraph& graph_;
  Partners& partners_;
  std::vector<Node> nodes_;  ///< Those that were free at the start.
  std::vector<Hashes> depths_;
  std::vector<Node> paired_;       ///< The incoming node of each pair, in the order that they were made.
  std::size_t sure_followed_ = 0;  ///< How many of `paired_` each way of following has seen.
  std::size_t all_followed_ = 0;
  bool pairs_unequal_neighbours_ = false;
};

}  // namespace

void match_similar_nodes(const BlankGraph& graph, Partners& partners) {
  std::vector<Node> nodes;
  for (Node node = 0; node < graph.size; ++node) {
    if (partners[node] == no_node) nodes.push_back(node);
  }
  if (nodes.empty() || !graph.is_first_side(nodes.front()) || graph.is_first_side(nodes.back())) return;
  SimilarNodes(graph, partners, std::move(nodes)).match();
}

}  // namespace bbg::blanks
