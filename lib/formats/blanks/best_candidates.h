// Finds, for each free incoming node, the free current nodes that would share the most facts with it.
#pragma once

#include "bbg/formats/blanks/blank_graph.h"

namespace bbg::blanks {

struct Candidate {
  Node incoming;
  Node current;
  std::uint32_t shared_facts;
  bool is_clear;  ///< No other node was found that suits `incoming` as well.
};

/// The clear candidates come first, and then those that share more. To stay near-linear, a node is compared
/// with only a few others, which are found by its rarest facts.
[[nodiscard]] std::vector<Candidate> best_candidates(const BlankGraph& graph, const Partners& partners);

}  // namespace bbg::blanks
