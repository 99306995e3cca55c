// Matches the blank nodes of components that changed, so that few facts differ. The best matching is
// NP-hard to find. This one is greedy and near-linear: it takes the surest pairs first, and grows each along
// its edges.
#pragma once

#include "bbg/formats/blanks/blank_graph.h"

namespace bbg::blanks {

/// Pairs nodes that are still free. Those must make up whole components.
void match_similar_nodes(const BlankGraph& graph, Partners& partners);

}  // namespace bbg::blanks
