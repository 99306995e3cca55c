// Turns rows of (from, to[, weight]) into a graph whose nodes are numbered in the order of their values.
// Which values it reads, what it charges and how it fails do not depend on the order of the rows. Internal.
#pragma once

#include <unordered_map>

#include "bbg/ask/database.h"
#include "bbg/ask/query_error.h"
#include "bbg/ask/term_table.h"
#include "bbg/ask/weighted_graph.h"

namespace bbg::ask {

class NodeNumbers {
 public:
  /// The nodes are the values in the first two columns.
  NodeNumbers(const TermTable& edges, Database& database);

  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  [[nodiscard]] Term term(Node node) const { return terms_[node]; }
  [[nodiscard]] Node node(Term term) const { return nodes_.at(term); }
  /// The nodes in the first column, in order and once each. Other values are left out.
  [[nodiscard]] std::vector<Node> named_in(const TermTable& rows, Budget& budget) const;

 private:
  std::vector<Term> terms_;
  std::unordered_map<Term, Node> nodes_;
};

/// Without a third column every weight is 1. Throws `invalid_input`, at `place`, for a bad one.
[[nodiscard]] std::vector<Edge> numbered_edges(const TermTable& rows, const NodeNumbers& numbers,
                                               Database& database, const Place& place);

}  // namespace bbg::ask
