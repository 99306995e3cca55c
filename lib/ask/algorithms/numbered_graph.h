// Turns rows of (from, to[, weight]) into a graph whose nodes are numbered in the order of their values.
// Which values it reads, what it charges and how it fails do not depend on the order of the rows.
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
  /// The node at one end of the edge in `row`: `end` is 0 for from, and 1 for to.
  [[nodiscard]] Node end_of(std::size_t row, std::size_t end) const { return ends_[2 * row + end]; }
  /// The nodes that the first column of `rows` names, ascending and distinct. Values that are not nodes are
  /// left out.
  [[nodiscard]] std::vector<Node> named_in(const TermTable& rows, Budget& budget) const;

 private:
  std::vector<Node> ends_;
  std::vector<Term> terms_;
};

/// An edge for each row, weighted by the third column, or 1 if there is none. Throws `invalid_input`, at
/// `place`, for a weight that is not a number from 0 to 1e200.
[[nodiscard]] std::vector<Edge> numbered_edges(const TermTable& rows, const NodeNumbers& numbers,
                                               Database& database, const Place& place);

}  // namespace bbg::ask
