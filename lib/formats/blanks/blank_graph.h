// The blank nodes of two versions of some data, as one graph with two sides that no edge joins.
//
// Facts are known here only by 64-bit hashes. A collision can make a matching worse, but never wrong, since
// any one-to-one renaming of blank nodes keeps the meaning of the data.
#pragma once

#include "bbg/base/sort.h"
#include "bbg/formats/blanks/blank_names.h"

namespace bbg::blanks {

using Node = std::uint32_t;

inline constexpr Node no_node = UINT32_MAX;

/// Scrambles a number (the step of SplitMix64), so that a sum of results is a hash of a multiset.
[[nodiscard]] constexpr std::uint64_t mix(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

/// Calls `visit` with each longest run of neighbouring items that have the same `key`.
template <class Item, class Key, class Visit>
void for_each_run(std::span<const Item> items, const Key& key, const Visit& visit) {
  while (!items.empty()) {
    std::size_t size = 1;
    while (size < items.size() && std::invoke(key, items[size]) == std::invoke(key, items[0])) ++size;
    visit(items.first(size));
    items = items.subspan(size);
  }
}

/// A list of items for each node.
template <class Item>
class NodeLists {
 public:
  using Entries = std::vector<std::pair<Node, Item>>;

  NodeLists() = default;
  /// Each list keeps the order that its items have in `entries`.
  NodeLists(std::size_t node_count, const Entries& entries)
      : starts_(node_count + 1), items_(entries.size()) {
    for (const auto& entry : entries) ++starts_[entry.first];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry)
      items_[--starts_[entry->first]] = entry->second;
  }

  [[nodiscard]] std::span<const Item> operator[](Node node) const {
    return std::span(items_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<Item> items_;
};

/// A fact between two different blank nodes, as one of them sees it.
struct Edge {
  std::uint64_t label;  ///< A hash of the attribute and the direction.
  Node other;
  bool is_outgoing;
};

struct TwoSidedGraph {
  Node size = 0;
  Node first_side_size = 0;  ///< The nodes of the first side have the lowest numbers.
  NodeLists<Edge> edges;

  [[nodiscard]] bool is_first_side(Node node) const { return node < first_side_size; }
};

struct Version {
  std::span<const Trible> facts;
  const BlankNames& blanks;
};

/// The first side has the incoming nodes and the second the current ones, each in the order of their ids.
struct BlankGraph : TwoSidedGraph {
  BlankGraph(const Version& incoming, const Version& current);

  /// A hash of each fact that has this node and no other blank one. RDFC-1.0 starts from the same facts.
  NodeLists<std::uint64_t> features;
  /// The node of the other side that has the same name, or `no_node`.
  std::vector<Node> namesakes;
  /// Whether the node's namesake has exactly its facts, names and all.
  std::vector<bool> is_unchanged;
  /// Whether the node's name starts with "_:". See `find_blank_names` for the others.
  std::vector<bool> has_blank_prefix;
};

/// For each node, the node of the other side that it is matched with; `no_node` while it is free; or the node
/// itself if it is to stay unmatched.
using Partners = std::vector<Node>;

}  // namespace bbg::blanks
