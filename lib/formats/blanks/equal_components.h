// Matches the connected groups of blank nodes that are the same in both versions, but for their names.
//
// As in RDF Dataset Canonicalization (RDFC-1.0), a node is first known by its own facts, then by its
// neighbours, and only what is still alike is searched, under a limit. The search looks for one isomorphism
// between two components instead of the least of all labellings, so symmetry makes it easier, not harder.
#pragma once

#include "bbg/formats/blanks/blank_graph.h"

namespace bbg::blanks {

/// The search may take this many steps for each node and edge of a component.
inline constexpr std::uint64_t search_steps_per_item = 256;
/// Components that need more share this many.
inline constexpr std::uint64_t spare_search_steps = std::uint64_t{1} << 25;

/// Pairs the nodes of isomorphic components. Returns how many incoming nodes are in components whose search
/// passed its limit; those are marked to stay unmatched.
[[nodiscard]] std::size_t match_equal_components(const BlankGraph& graph, Partners& partners);

}  // namespace bbg::blanks
