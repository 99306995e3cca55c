#include "bbg/ask/numbered_graph.h"

#include <algorithm>

#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

/// Its term, its place in a hash table, and its place while it is sorted.
constexpr std::size_t bytes_per_node = 64;

bool is_weight(const Datum& value) {
  return value.is_number() && value.real() >= 0 && value.real() <= WeightedGraph::max_weight;
}

}  // namespace

NodeNumbers::NodeNumbers(const TermTable& edges, Database& database) {
  database.budget.work(edges.size());
  std::vector<std::pair<const Datum*, Term>> values;
  for (std::size_t row = 0; row < edges.size(); ++row) {
    for (const Term end : edges[row].first(2)) {
      if (!nodes_.try_emplace(end).second) continue;
      database.budget.hold(bytes_per_node);
      values.emplace_back(&database.value_of(end), end);
      database.budget.work_on(values.back().first->size());
    }
  }
  std::ranges::sort(values, [](const auto& a, const auto& b) { return *a.first < *b.first; });
  for (const auto& [value, term] : values) {
    nodes_[term] = static_cast<Node>(terms_.size());
    terms_.push_back(term);
  }
}

std::vector<Node> NodeNumbers::named_in(const TermTable& rows, Budget& budget) const {
  budget.work(rows.size());
  budget.hold(rows.size() * sizeof(Node));
  std::vector<Node> named;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (const auto found = nodes_.find(rows[row][0]); found != nodes_.end()) named.push_back(found->second);
  }
  std::ranges::sort(named);
  named.erase(std::unique(named.begin(), named.end()), named.end());
  return named;
}

std::vector<Edge> numbered_edges(const TermTable& rows, const NodeNumbers& numbers, Database& database,
                                 const Place& place) {
  std::vector<Edge> edges;
  edges.reserve(rows.size());
  const Datum* least_bad = nullptr;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    edges.push_back({numbers.node(rows[row][0]), numbers.node(rows[row][1])});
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
    place.fail("the weight of an edge must be a number from 0 to 1e200, not ", quote(least_bad->text()));
  return edges;
}

}  // namespace bbg::ask
