#include "bbg/formats/blanks/best_candidates.h"

namespace bbg::blanks {
namespace {

constexpr std::size_t max_compared = 16;
constexpr std::size_t max_kept = 4;

/// For each free node, sorted hashes of what a partner could have in common with it: its features, its edges
/// to nodes that are paired, and its name.
NodeLists<std::uint64_t> traits_of(const BlankGraph& graph, const Partners& partners) {
  NodeLists<std::uint64_t>::Entries entries;
  std::vector<std::uint64_t> traits;
  for (Node node = 0; node < graph.size; ++node) {
    if (partners[node] != no_node) continue;
    traits.assign(graph.features[node].begin(), graph.features[node].end());
    for (const Edge& edge : graph.edges[node]) {
      if (partners[edge.other] != no_node)
        traits.push_back(mix(edge.label + std::min(edge.other, partners[edge.other])));
    }
    if (graph.namesakes[node] != no_node) traits.push_back(mix(std::min(node, graph.namesakes[node])));
    std::ranges::sort(traits);
    for (const std::uint64_t trait : traits) entries.emplace_back(node, trait);
  }
  return {graph.size, entries};
}

class CandidateFinder {
 public:
  CandidateFinder(const BlankGraph& graph, const Partners& partners) : traits_(traits_of(graph, partners)) {
    for (Node node = graph.first_side_size; node < graph.size; ++node) {
      for (const std::uint64_t trait : traits_[node]) holders_.emplace_back(trait, node);
    }
    std::ranges::sort(holders_);
    turns_.resize(holders_.size());
  }

  void add_best_for(Node node, std::vector<Candidate>& candidates) {
    std::vector<Candidate> found;
    for (const Node other : nodes_to_compare(node)) {
      const auto shared = std::ranges::count_if(traits_[node], [&](std::uint64_t trait) {
        return std::ranges::binary_search(traits_[other], trait);
      });
      found.push_back({node, other, static_cast<std::uint32_t>(shared), false});
    }
    if (found.empty()) return;
    std::ranges::stable_sort(found, std::greater<>(), &Candidate::shared_facts);
    found[0].is_clear = found.size() == 1 || found[0].shared_facts > found[1].shared_facts;
    found.resize(std::min(found.size(), max_kept));
    candidates.insert(candidates.end(), found.begin(), found.end());
  }

 private:
  using Holder = std::pair<std::uint64_t, Node>;

  std::vector<Node> nodes_to_compare(Node node) {
    std::vector<std::pair<std::size_t, std::size_t>> ranges;  // The size and start of each in `holders_`.
    for (const std::uint64_t trait : traits_[node]) {
      const auto range = std::ranges::equal_range(holders_, trait, {}, &Holder::first);
      if (!range.empty())
        ranges.emplace_back(range.size(), static_cast<std::size_t>(range.begin() - holders_.begin()));
    }
    std::ranges::sort(ranges);

    std::vector<Node> nodes;
    for (const auto& [size, start] : ranges) {
      // Each asker starts one further on, or else many equal nodes would all compete for the same few.
      const std::size_t turn = turns_[start]++;
      for (std::size_t i = 0; i < size && nodes.size() < max_compared; ++i) {
        const Node other = holders_[start + (turn + i) % size].second;
        if (std::ranges::count(nodes, other) == 0) nodes.push_back(other);
      }
    }
    return nodes;
  }

  NodeLists<std::uint64_t> traits_;
  std::vector<Holder> holders_;       ///< Each trait of each current node, sorted.
  std::vector<std::uint32_t> turns_;  ///< At the first holder of a trait, how many nodes have asked for it.
};

}  // namespace

std::vector<Candidate> best_candidates(const BlankGraph& graph, const Partners& partners) {
  CandidateFinder finder(graph, partners);
  std::vector<Candidate> candidates;
  for (Node node = 0; node < graph.first_side_size; ++node) finder.add_best_for(node, candidates);
  std::ranges::stable_sort(candidates, std::greater<>(),
                           [](const Candidate& pair) { return std::pair(pair.is_clear, pair.shared_facts); });
  return candidates;
}

}  // namespace bbg::blanks
