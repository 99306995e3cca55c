#include "bbg/ask/rules/arrange.h"

#include "bbg/ask/costs.h"
#include "bbg/ask/values/value_order.h"
#include "bbg/base/sort.h"

namespace bbg::ask {
namespace {

/// Rows in the order of the columns that have been taken into account so far.
class Ordering {
 public:
  Ordering(const RowList& rows, Database& database)
      : rows_(rows), database_(database), places_(rows.size()), is_sorted_by_(rows.width()) {
    database.budget.hold(rows.size() * 4 * bytes_of::ranked_row);
    for (std::uint32_t row = 0; row < rows.size(); ++row) places_[row] = {row, 0};
  }

  /// Sorts the rows that tie so far.
  void refine(const SortKey& key) {
    if (is_sorted_by_[key.column]) return;
    is_sorted_by_[key.column] = true;
    std::vector<Term> terms(places_.size());
    std::ranges::transform(places_, terms.begin(),
                           [&](const Ranked& place) { return rows_[place.row][key.column]; });
    std::vector<std::uint32_t> ranks = ranks_by_value(terms, database_);
    for (std::uint32_t& rank : ranks)
      rank = key.descending ? static_cast<std::uint32_t>(ranks.size()) - 1 - rank : rank;

    // Two stable counting sorts, by the lesser key first.
    const auto keep = [](std::span<std::uint32_t>) {};
    const LargeVector<std::uint32_t> by_rank = sort_into_groups(
        size(), size(), [&](std::size_t i) { return ranks[i]; },
        [](std::size_t i) { return static_cast<std::uint32_t>(i); }, keep);
    const LargeVector<std::uint32_t> order = sort_into_groups(
        size(), size(), [&](std::size_t i) { return places_[by_rank[i]].tie; },
        [&](std::size_t i) { return by_rank[i]; }, keep);

    const std::vector<Ranked> old = places_;
    for (std::uint32_t i = 0; i < size(); ++i) {
      const bool ties =
          i > 0 && old[order[i]].tie == old[order[i - 1]].tie && ranks[order[i]] == ranks[order[i - 1]];
      places_[i] = {old[order[i]].row, ties ? places_[i - 1].tie : i};
    }
  }

  /// Keeps the first `count` rows, and those that tie with the last of them.
  void keep_leaders(std::size_t count) {
    std::erase_if(places_, [&](const Ranked& place) { return place.tie >= count; });
  }

  [[nodiscard]] TermRow operator[](std::size_t place) const { return rows_[places_[place].row]; }

 private:
  struct Ranked {
    std::uint32_t row;
    std::uint32_t tie;  ///< The position of the first row that ties with this one.
  };

  [[nodiscard]] std::size_t size() const { return places_.size(); }

  const RowList& rows_;
  Database& database_;
  std::vector<Ranked> places_;
  std::vector<bool> is_sorted_by_;
};

}  // namespace

Result arrange(const Program& program, const RowList& rows, Database& database) {
  Result result;
  std::ranges::transform(program.result().head, std::back_inserter(result.columns), &HeadColumn::title);
  const std::size_t first = to_size(std::min<std::uint64_t>(program.offset, rows.size()));
  const std::size_t end =
      first + to_size(std::min<std::uint64_t>(program.limit.value_or(UINT64_MAX), rows.size() - first));
  if (first == end) return result;

  Ordering ordered(rows, database);
  for (const SortKey& key : program.order) ordered.refine(key);
  ordered.keep_leaders(end);
  for (std::size_t column = 0; column < rows.width(); ++column) ordered.refine({column});

  // Whoever prints the rows makes another copy.
  database.budget.hold(2 * (end - first) * bytes_of::list);
  result.rows.resize(end - first);
  for (std::size_t place = first; Datum::List & row : result.rows) {
    row.reserve(rows.width());
    for (const Term term : ordered[place++]) {
      const std::uint64_t bytes = row.emplace_back(database.value_of(term)).size();
      database.budget.work_on(bytes);
      database.budget.hold(2 * bytes);
    }
  }
  return result;
}

}  // namespace bbg::ask
