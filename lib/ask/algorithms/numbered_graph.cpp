#include "bbg/ask/algorithms/numbered_graph.h"

#include <algorithm>

#include "bbg/ask/values/value_order.h"
#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

/// The memory charged for a node: its term, its slot in a hash table, and its place while it is sorted.
constexpr std::size_t bytes_per_node = 64;

bool is_weight(const Datum& value) {
  return value.is_number() && value.real() >= 0 && value.real() <= WeightedGraph::max_weight;
}

}  // namespace

NodeNumbers::NodeNumbers(const TermTable& edges, Database& database) {
  database.budget.hold(edges.size() * 4 * term_bytes);
  std::vector<Term> ends;
  ends.reserve(2 * edges.size());
  for (std::size_t row = 0; row < edges.size(); ++row)
    ends.insert(ends.end(), {edges[row][0], edges[row][1]});
  ends_ = ranks_by_value(ends, database);
  terms_.resize(ends_.empty() ? 0 : std::ranges::max(ends_) + 1);
  database.budget.hold(terms_.size() * bytes_per_node);
  for (std::size_t i = 0; i < ends.size(); ++i) terms_[ends_[i]] = ends[i];
}

std::vector<Node> NodeNumbers::named_in(const TermTable& rows, Budget& budget) const {
  budget.work(rows.size() + size());
  TermTable wanted(1);
  budget.hold(rows.size() * wanted.row_bytes());
  for (std::size_t row = 0; row < rows.size(); ++row) wanted.insert(rows[row].first(1));
  std::vector<Node> named;
  for (Node node = 0; node < size(); ++node) {
    if (wanted.contains({&terms_[node], 1})) named.push_back(node);
  }
  return named;
}

std::vector<Edge> numbered_edges(const TermTable& rows, const NodeNumbers& numbers, Database& database,
                                 const Place& place) {
  std::vector<Edge> edges;
  edges.reserve(rows.size());
  const Datum* least_bad = nullptr;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    edges.push_back({numbers.end_of(row, 0), numbers.end_of(row, 1)});
    if (rows.width() < 3) continue;
    const Datum& weight = database.value_of(rows[row][2]);
    if (is_weight(weight)) {
      edges.back().weight = weight.real();
      continue;
    }
    database.budget.work_on(weight.size());
    if (least_bad == nullptr || weight < *least_bad) least_bad = &weight;
  }
  if (least_bad != nullptr)
    place.fail("the weight of an edge must be a number from 0 to 1e200, not ", least_bad->mention());
  return edges;
}

}  // namespace bbg::ask
