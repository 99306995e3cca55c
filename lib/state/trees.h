// The state of a repository is these trees and nothing else.
#pragma once

#include "bbg/merkle/tree.h"

namespace bbg {

/// The numbers are part of the proof format. The first thirteen are the sub-roots of `bbg_root`.
enum class Tree : std::uint8_t {
  particles,
  axons_out,
  axons_in,
  neurons,
  locations,
  coins,
  cards,
  files,
  cyberlinks,
  spent,
  balance,
  time,
  signals,
  accumulator,
  applied,
  ledger,
  facts_eav,
  facts_ave,
  facts_vea,
  labels,
  attributes,
  backing,
  places,
  by_neuron,
  by_particle,
  coverage,
  graphs,
  graph_entities,
  memberships,
  spent_public,
  spent_private,
  delegates,
  marked,
};

struct TreeInfo {
  Tree tree;
  std::string_view name;
  std::string_view section;  ///< Of the checkpoint. The trees of one section are listed together.
  std::size_t key_size;
};

inline constexpr std::string_view bbg_root_section = "bbg_root";

inline constexpr auto all_trees = std::to_array<TreeInfo>({
    {Tree::particles, "particles", bbg_root_section, 32},
    {Tree::axons_out, "axons_out", bbg_root_section, 64},
    {Tree::axons_in, "axons_in", bbg_root_section, 64},
    {Tree::neurons, "neurons", bbg_root_section, 32},
    {Tree::locations, "locations", bbg_root_section, 32},
    {Tree::coins, "coins", bbg_root_section, 32},
    {Tree::cards, "cards", bbg_root_section, 32},
    {Tree::files, "files", bbg_root_section, 32},
    {Tree::cyberlinks, "cyberlinks", bbg_root_section, 8},
    {Tree::spent, "spent", bbg_root_section, 8},
    {Tree::balance, "balance", bbg_root_section, 8},
    {Tree::time, "time", bbg_root_section, 9},
    {Tree::signals, "signals", bbg_root_section, 8},
    {Tree::accumulator, "accumulator", "accumulator", 8},
    {Tree::applied, "applied", "applied", 32},
    {Tree::ledger, "ledger", "ledger", 1},
    {Tree::facts_eav, "facts_eav", "facts", 64},
    {Tree::facts_ave, "facts_ave", "facts", 64},
    {Tree::facts_vea, "facts_vea", "facts", 64},
    {Tree::labels, "labels", "labels", 16},
    {Tree::attributes, "attributes", "labels", 48},
    {Tree::backing, "backing", "backing", 64},
    {Tree::places, "places", "places", 37},
    {Tree::by_neuron, "by_neuron", "edgesets", 32},
    {Tree::by_particle, "by_particle", "edgesets", 32},
    {Tree::coverage, "coverage", "edgesets", 1},
    {Tree::graphs, "graphs", "graphs", 16},
    {Tree::graph_entities, "graph_entities", "graphs", 32},
    {Tree::memberships, "memberships", "graphs", 64},
    {Tree::spent_public, "spent_public", "spends", 8},
    {Tree::spent_private, "spent_private", "spends", 32},
    {Tree::delegates, "delegates", "delegates", 64},
    {Tree::marked, "marked", "marked", 32},
});

[[nodiscard]] constexpr const TreeInfo& info_of(Tree tree) {
  return all_trees.at(static_cast<std::size_t>(tree));
}

[[nodiscard]] inline TreeShape shape_of(const HashSuite& suite, Tree tree) {
  return {suite, info_of(tree).key_size};
}

/// One T for each tree.
template <class T>
struct PerTree {
  std::array<T, all_trees.size()> items{};

  T& operator[](Tree tree) { return items.at(static_cast<std::size_t>(tree)); }
  const T& operator[](Tree tree) const { return items.at(static_cast<std::size_t>(tree)); }
  bool operator==(const PerTree&) const = default;
};

}  // namespace bbg
