// Turns rows of (from, to[, weight]) into a graph whose nodes are numbered in the order of their values.
// Which values it reads, what it charges and how it fails do not depend on the order of the rows. Internal.
#pragma once

#include "bbg/ask/algorithms/weighted_graph.h"
#include "bbg/ask/database.h"
#include "bbg/ask/join/term_table.h"
#include "bbg/ask/query_error.h"

namespace bbg::ask {

class NodeNumbers {
 public:
  /// The nodes are the values in the first two columns.
  NodeNumbers(const TermTable& edges, Database& database);

  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  [[nodiscard]] Term term(Node node) const { return terms_[node]; }
  /// End 0 or 1 of one of the edges.
  [[nodiscard]] Node end_of(std::size_t row, std::size_t end) const { return ends_[2 * row + end]; }
  /// The nodes in the first column, in order and once each. Other values are left out.
  [[nodiscard]] std::vector<Node> named_in(const TermTable& rows, Budget& budget) const;

 private:
  std::vector<Node> ends_;
  std::vector<Term> terms_;
};

/// Without a third column every weight is 1. Throws `invalid_input`, at `place`, for a bad one.
[[nodiscard]] std::vector<Edge> numbered_edges(const TermTable& rows, const NodeNumbers& numbers,
                                               Database& database, const Place& place);

}  // namespace bbg::ask
