// A graph is a named set of facts. The three fact trees hold the union of all graphs. `memberships` has a
// leaf only for a fact that a named graph has, so a repository that names no graph pays nothing for them.
#pragma once

#include "bbg/state/leaves.h"
#include "bbg/trible/fact_change.h"

namespace bbg {

inline constexpr std::size_t max_graph_name_size = 4096;

/// Throws an Error of `kind` unless `name` is UTF-8 of at most `max_graph_name_size` bytes.
void check_graph_name(std::string_view name, ErrorKind kind);

/// The id of the entity with this name, or zero for the unnamed graph.
[[nodiscard]] Id graph_id(std::string_view name);

/// A leaf of `graphs`, keyed by the graph's id. A graph with no facts has none.
struct GraphLeaf {
  std::string name;
  std::uint64_t facts = 0;

  static auto fields(auto& self) { return std::tie(self.name, self.facts); }
  [[nodiscard]] static GraphLeaf decode(ByteView value) { return decode_fields<GraphLeaf>(value); }
  void encode(ByteWriter& out) const { write_fields(out, *this); }
};

/// Ids of graphs, ascending.
using GraphIds = std::vector<Id>;

/// Fills `graphs` with those that have `fact`.
void find_graphs_with(StateReader& state, const Trible& fact, GraphIds& graphs);

/// The named graphs, in order of name.
[[nodiscard]] std::vector<GraphLeaf> named_graphs(StateReader& state);

/// The facts of one graph, or only those about `entity`. They are sorted.
[[nodiscard]] Tribles facts_in_graph(StateReader& state, std::string_view graph,
                                     const std::optional<Id>& entity = std::nullopt);

/// Leaves in `edits` only what changes `state`.
void drop_idle_edits(StateReader& state, GraphEdits& edits);

}  // namespace bbg
