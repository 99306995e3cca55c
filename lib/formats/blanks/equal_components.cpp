#include "bbg/formats/blanks/equal_components.h"

#include "bbg/formats/blanks/partition.h"

namespace bbg::blanks {
namespace {

using Component = std::vector<Node>;

/// Those of the first side come first.
std::vector<Component> components_of(const TwoSidedGraph& graph) {
  std::vector<Component> components;
  std::vector<bool> is_seen(graph.size);
  for (Node start = 0; start < graph.size; ++start) {
    if (is_seen[start]) continue;
    is_seen[start] = true;
    Component& nodes = components.emplace_back(1, start);
    for (std::size_t next = 0; next < nodes.size();) {
      for (const Edge& edge : graph.edges[nodes[next++]]) {
        if (!is_seen[edge.other]) nodes.push_back(edge.other);
        is_seen[edge.other] = true;
      }
    }
  }
  return components;
}

std::vector<std::uint64_t> feature_hashes(const BlankGraph& graph) {
  std::vector<std::uint64_t> hashes(graph.size);
  for (Node node = 0; node < graph.size; ++node) {
    for (const std::uint64_t feature : graph.features[node]) hashes[node] += feature;
  }
  return hashes;
}

enum class Likeness { isomorphic, different, unknown };

/// Searches for an isomorphism between the two sides of a graph, by singling out one pair after another.
class IsomorphismSearch {
 public:
  IsomorphismSearch(const TwoSidedGraph& graph, std::vector<std::uint64_t> colours)
      : size_(graph.first_side_size), partition_(graph, std::move(colours)) {}

  Likeness run(std::uint64_t max_steps) {
    for (Node node = 0; steps() <= max_steps;) {
      if (partition_.is_balanced()) {
        for (; node < size_ && partition_.candidates_for(node).size() == 1; ++node) ++own_steps_;
        if (node == size_) return Likeness::isomorphic;
        choices_.push_back({node, partition_.cell_count(), partition_.candidates_for(node).front()});
      } else if (!revise_last_choice()) {
        return Likeness::different;
      }
      node = choices_.back().node;
      partition_.single_out(node, choices_.back().candidate);
    }
    return Likeness::unknown;
  }

  /// After an isomorphism is found, where it takes a node of the first side.
  [[nodiscard]] Node image_of(Node node) const { return partition_.candidates_for(node).front(); }
  [[nodiscard]] std::uint64_t steps() const { return own_steps_ + partition_.steps(); }

 private:
  struct Choice {
    Node node;
    std::size_t cells_before;
    Node candidate;
    /// Listed only once the first candidate fails, since it rarely does and there may be very many.
    std::optional<std::vector<Node>> untried;
  };

  /// Moves the latest choice that has another candidate on to it. Returns false if none has.
  bool revise_last_choice() {
    for (; !choices_.empty(); choices_.pop_back()) {
      Choice& choice = choices_.back();
      partition_.undo_to(choice.cells_before);
      if (!choice.untried) {
        const std::span<const Node> all = partition_.candidates_for(choice.node);
        std::erase(choice.untried.emplace(all.begin(), all.end()), choice.candidate);
        own_steps_ += all.size();
      }
      if (choice.untried->empty()) continue;
      choice.candidate = choice.untried->back();
      choice.untried->pop_back();
      return true;
    }
    return false;
  }

  Node size_;
  Partition partition_;
  std::vector<Choice> choices_;
  std::uint64_t own_steps_ = 0;
};

class EqualComponents {
 public:
  EqualComponents(const BlankGraph& graph, Partners& partners)
      : graph_(graph), partners_(partners), partition_(graph, feature_hashes(graph)), local_(graph.size) {}

  /// `components` are whole, free, and have those of the first side first.
  std::size_t match(std::vector<Component> components) {
    for (Component& nodes : components)
      std::ranges::sort(nodes, {}, [&](Node node) { return std::pair(partition_.cell_of(node), node); });
    // Two connected components that share one cell share all, so this is all that cells can tell of one.
    const auto outline = [&](const Component& nodes) {
      return std::pair(partition_.cell_of(nodes.front()), nodes.size());
    };
    std::ranges::stable_sort(components, {}, outline);
    for_each_run<Component>(components, outline,
                            [&](std::span<const Component> alike) { match_alike(alike); });
    return given_up_;
  }

 private:
  /// Isomorphic current components, whose nodes at the same place correspond. Never empty.
  using Copies = std::vector<Component>;

  void match_alike(std::span<const Component> alike) {
    const auto incoming_count = static_cast<std::size_t>(std::ranges::count_if(
        alike, [&](const Component& nodes) { return graph_.is_first_side(nodes.front()); }));
    if (incoming_count == 0) return;

    std::vector<Copies> kinds;
    for (Component nodes : alike.subspan(incoming_count)) {
      const auto [likeness, kind] = find_kind(kinds, nodes);
      (likeness == Likeness::isomorphic ? kinds[kind] : kinds.emplace_back()).push_back(std::move(nodes));
    }
    for (Component nodes : alike.first(incoming_count)) {
      const auto [likeness, kind] = find_kind(kinds, nodes);
      if (likeness == Likeness::unknown) give_up(nodes);
      if (likeness != Likeness::isomorphic) continue;
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        partners_[nodes[i]] = kinds[kind].back()[i];
        partners_[kinds[kind].back()[i]] = nodes[i];
      }
      kinds[kind].pop_back();
      if (!kinds[kind].empty()) continue;
      kinds[kind].swap(kinds.back());
      kinds.pop_back();
    }
  }

  void give_up(const Component& nodes) {
    for (const Node node : nodes) partners_[node] = node;
    given_up_ += nodes.size();
  }

  /// Finds which of `kinds` a component is a copy of, and puts its nodes in their order.
  std::pair<Likeness, std::size_t> find_kind(const std::vector<Copies>& kinds, Component& nodes) {
    if (kinds.empty()) return {Likeness::different, 0};
    const auto cell_of = [&](Node node) { return partition_.cell_of(node); };
    if (is_sorted_distinct(nodes, cell_of)) return {Likeness::isomorphic, 0};

    std::uint64_t steps_left = spare_steps_;
    for (const Node node : nodes) steps_left += search_steps_per_item * (1 + graph_.edges[node].size());
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
      const Likeness likeness = align(kinds[kind].front(), nodes, steps_left);
      spare_steps_ = std::min(spare_steps_, steps_left);
      if (likeness != Likeness::different) return {likeness, kind};
    }
    return {Likeness::different, 0};
  }

  /// If the two are isomorphic, reorders `nodes` to correspond to `model`.
  Likeness align(const Component& model, Component& nodes, std::uint64_t& steps_left) {
    Component both = model;
    both.insert(both.end(), nodes.begin(), nodes.end());
    const TwoSidedGraph pair = subgraph(both);
    std::vector<std::uint64_t> colours;
    colours.reserve(both.size());
    for (const Node node : both) colours.push_back(partition_.cell_of(node));

    IsomorphismSearch search(pair, std::move(colours));
    const Likeness likeness = search.run(steps_left);
    steps_left -= std::min(steps_left, search.steps());
    if (likeness != Likeness::isomorphic) return likeness;
    for (Node node = 0; node < pair.first_side_size; ++node) nodes[node] = both[search.image_of(node)];
    return likeness;
  }

  /// The graph of two components of one size, with nodes numbered by their place in `both`.
  TwoSidedGraph subgraph(const Component& both) {
    const auto size = static_cast<Node>(both.size());
    for (Node place = 0; place < size; ++place) local_[both[place]] = place;
    NodeLists<Edge>::Entries edges;
    for (const Node node : both) {
      for (const Edge& edge : graph_.edges[node])
        edges.emplace_back(local_[node], Edge{edge.label, local_[edge.other], edge.is_outgoing});
    }
    return {size, size / 2, {size, edges}};
  }

  const BlankGraph& graph_;
  Partners& partners_;
  Partition partition_;
  std::vector<Node> local_;  ///< Each node's number in the latest subgraph that had it.
  std::uint64_t spare_steps_ = spare_search_steps;
  std::size_t given_up_ = 0;
};

}  // namespace

std::size_t match_equal_components(const BlankGraph& graph, Partners& partners) {
  std::vector<Component> changed;
  for (Component& nodes : components_of(graph)) {
    if (std::ranges::all_of(nodes, [&](Node node) { return graph.is_unchanged[node]; })) {
      for (const Node node : nodes) partners[node] = graph.namesakes[node];
    } else {
      changed.push_back(std::move(nodes));
    }
  }
  return changed.empty() ? 0 : EqualComponents(graph, partners).match(std::move(changed));
}

}  // namespace bbg::blanks
