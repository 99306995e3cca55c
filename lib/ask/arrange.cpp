#include "bbg/ask/arrange.h"

#include <numeric>

namespace bbg::ask {
namespace {

class RowOrder {
 public:
  RowOrder(const RowList& rows, std::span<const SortKey> keys, Database& database)
      : rows_(rows), keys_(keys), database_(database) {}

  /// A sort compares whichever rows it likes, and what a query reads must not depend on that.
  void load(std::span<const std::uint32_t> numbers) const {
    for (const std::uint32_t number : numbers) {
      for (const SortKey& key : keys_) std::ignore = database_.value_of(rows_[number][key.column]);
    }
  }

  bool operator()(std::uint32_t a, std::uint32_t b) const {
    for (const auto& [column, descending] : keys_) {
      const Term first = rows_[a][column];
      const Term second = rows_[b][column];
      database_.budget.work(1);
      if (first != second) return (database_.value_of(first) < database_.value_of(second)) != descending;
    }
    return false;
  }

 private:
  const RowList& rows_;
  std::span<const SortKey> keys_;
  Database& database_;
};

/// Keeps the first `count` rows, which is at least 1, and those that tie with the last of them.
void keep_leaders(std::vector<std::uint32_t>& numbers, std::size_t count, const RowOrder& is_before) {
  is_before.load(numbers);
  const auto last = numbers.begin() + static_cast<std::ptrdiff_t>(count - 1);
  std::nth_element(numbers.begin(), last, numbers.end(), is_before);
  std::erase_if(numbers, [&, bound = *last](std::uint32_t number) { return is_before(bound, number); });
}

}  // namespace

Result arrange(const Program& program, const RowList& rows, Database& database) {
  Result result;
  std::ranges::transform(program.result().head, std::back_inserter(result.columns), &HeadColumn::title);
  const std::size_t first = std::min(program.offset, rows.size());
  const std::size_t end = first + std::min(program.limit.value_or(UINT64_MAX), rows.size() - first);
  if (first == end) return result;

  std::vector<std::uint32_t> numbers(rows.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::vector<SortKey> keys = program.order;
  keep_leaders(numbers, end, {rows, keys, database});
  for (std::size_t column = 0; column < rows.width(); ++column) keys.push_back({column});
  const RowOrder order(rows, keys, database);
  order.load(numbers);
  std::sort(numbers.begin(), numbers.end(), order);

  result.rows.resize(end - first);
  for (std::size_t i = first; Datum::List & row : result.rows) {
    row.reserve(rows.width());
    // Whoever prints it makes another copy.
    for (const Term term : rows[numbers[i++]])
      database.budget.hold(2 * (sizeof row + row.emplace_back(database.value_of(term)).size()));
  }
  return result;
}

}  // namespace bbg::ask
