// Changes graphs under rules 2, where a commit must say exactly what it adds and removes.
#pragma once

#include "bbg/state/facts/graphs.h"

namespace bbg {

/// A GraphEdit whose facts are kept elsewhere, with the name of its graph.
struct GraphChange {
  std::string graph;
  std::span<const Trible> added;
  std::span<const Trible> removed;
};

/// The result points into `edits`.
[[nodiscard]] std::vector<GraphChange> changes_in(const GraphEdits& edits);

/// The form that proofs carry. `read_graph_edits` throws `malformed`.
void write_graph_edits(ByteWriter& out, const GraphEdits& edits);
[[nodiscard]] GraphEdits read_graph_edits(ByteReader& in);

/// Changes `memberships`, and returns what that does to the union of all graphs, whose trees it only reads.
/// Throws `malformed` if a graph has a fact that is added to it, or lacks one that is removed.
[[nodiscard]] GraphEdit change_memberships(MutableState& state, std::span<const GraphChange> changes);

/// Changes `graphs` and `graph_entities`, which count the facts of each named graph.
void change_graph_sizes(MutableState& state, std::span<const GraphChange> changes);

}  // namespace bbg
