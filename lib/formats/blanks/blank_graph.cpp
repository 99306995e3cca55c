#include "bbg/formats/blanks/blank_graph.h"

namespace bbg::blanks {
namespace {

/// Where a node stands in a fact.
enum class Role : std::uint64_t { entity = 1, value, both };

std::uint64_t fact_hash(Role role, const Id& attribute, ByteView other_end = {}) {
  std::uint64_t hash = mix(static_cast<std::uint64_t>(role));
  for (const ByteView part : {ByteView(attribute), other_end}) {
    for (std::size_t at = 0; at < part.size(); at += 8) hash = mix(hash ^ load_big_endian(&part[at]));
  }
  return hash;
}

struct GatheredFacts {
  /// The nodes of `version` are numbered from `first`.
  void add(const Version& version, Node first) {
    const auto node_of = [&](const std::optional<Id>& id) {
      const std::optional<std::size_t> place = id ? version.blanks.place_of(*id) : std::nullopt;
      return place ? static_cast<Node>(first + *place) : no_node;
    };
    Node entity = no_node;
    for (const Id* previous = nullptr; const Trible& fact : version.facts) {
      if (previous == nullptr || *previous != fact.entity) entity = node_of(fact.entity);
      previous = &fact.entity;
      add(fact, entity, node_of(referenced_id(fact.value)));
    }
  }

  void add(const Trible& fact, Node entity, Node value) {
    if (entity == no_node && value == no_node) return;
    if (entity == value) return add_feature(entity, fact_hash(Role::both, fact.attribute));
    if (value == no_node) return add_feature(entity, fact_hash(Role::entity, fact.attribute, fact.value));
    if (entity == no_node) return add_feature(value, fact_hash(Role::value, fact.attribute, fact.entity));
    edges.emplace_back(entity, Edge{fact_hash(Role::entity, fact.attribute), value, true});
    edges.emplace_back(value, Edge{fact_hash(Role::value, fact.attribute), entity, false});
    named_hashes[entity] += fact_hash(Role::entity, fact.attribute, fact.value);
    named_hashes[value] += fact_hash(Role::value, fact.attribute, fact.entity);
  }

  void add_feature(Node node, std::uint64_t feature) {
    features.emplace_back(node, feature);
    named_hashes[node] += feature;
  }

  std::vector<std::uint64_t> named_hashes;  ///< Of each node's facts, with the names of its blank neighbours.
  NodeLists<Edge>::Entries edges;
  NodeLists<std::uint64_t>::Entries features;
};

}  // namespace

BlankGraph::BlankGraph(const Version& incoming, const Version& current) {
  first_side_size = static_cast<Node>(incoming.blanks.ids.size());
  size = static_cast<Node>(first_side_size + current.blanks.ids.size());
  GatheredFacts gathered{std::vector<std::uint64_t>(size)};
  gathered.add(incoming, 0);
  gathered.add(current, first_side_size);
  edges = {size, gathered.edges};
  features = {size, gathered.features};

  namesakes.assign(size, no_node);
  is_unchanged.assign(size, false);
  for (Node node = 0; node < first_side_size; ++node) {
    const std::optional<std::size_t> place = current.blanks.place_of(incoming.blanks.ids[node]);
    if (!place) continue;
    const auto namesake = static_cast<Node>(first_side_size + *place);
    namesakes[node] = namesake;
    namesakes[namesake] = node;
    is_unchanged[node] = is_unchanged[namesake] =
        gathered.named_hashes[node] == gathered.named_hashes[namesake];
  }
  for (const Version* version : {&incoming, &current}) {
    for (const std::string& name : version->blanks.names)
      has_blank_prefix.push_back(name.starts_with(blank_prefix));
  }
}

}  // namespace bbg::blanks
