#include "bbg/ask/aggregation.h"

namespace bbg::ask {

Aggregation::Aggregation(const std::vector<HeadColumn>& head, Database& database)
    : head_(head),
      database_(database),
      groups_(static_cast<std::size_t>(std::ranges::count(head, Aggregate::none, &HeadColumn::aggregate))) {}

void Aggregation::add(TermRow match) {
  key_.clear();
  for (std::size_t i = 0; i < head_.size(); ++i) {
    if (head_[i].aggregate == Aggregate::none) key_.push_back(match[i]);
  }
  const std::size_t aggregates = head_.size() - key_.size();
  std::size_t next = groups_.insert(key_) * aggregates;
  if (next == tallies_.size()) {
    database_.budget.hold(head_.size() * sizeof(Tally));
    tallies_.resize(next + aggregates);
  }
  for (std::size_t i = 0; i < head_.size(); ++i) {
    if (head_[i].aggregate != Aggregate::none) add(head_[i], match[i], tallies_[next++]);
  }
}

void Aggregation::add(const HeadColumn& column, Term term, Tally& tally) {
  using enum Aggregate;
  ++tally.count;
  if (column.aggregate == count) return;
  const bool is_extreme = column.aggregate == min || column.aggregate == max;
  if (is_extreme || column.aggregate == sum || column.aggregate == mean) {
    const Datum& value = database_.value_of(term);
    if (is_extreme && value.is_null()) return;
    column.place.blame([&] { return value.real(); });
    if (is_extreme && !tally.terms.empty()) {
      if ((value < database_.value_of(tally.terms.front())) == (column.aggregate == min))
        tally.terms.front() = term;
      return;
    }
    if (!is_extreme && value.is<std::int64_t>()) {
      tally.integers += value.integer();
      return;
    }
  }
  database_.budget.hold(sizeof term);
  tally.terms.push_back(term);
}

Datum Aggregation::result_of(const HeadColumn& column, const Tally& tally) {
  using enum Aggregate;
  if (column.aggregate == count) return tally.count;
  std::vector<Term> terms = tally.terms;
  if (column.aggregate == count_unique || column.aggregate == unique) {
    sort_distinct(terms);
    if (column.aggregate == count_unique) return std::ssize(terms);
  }
  Datum::List values;
  for (const Term term : terms) database_.budget.hold(values.emplace_back(database_.value_of(term)).size());
  std::ranges::sort(values);
  if (column.aggregate == min || column.aggregate == max) return values.empty() ? Datum() : values.front();
  if (column.aggregate == mean && tally.count == 0) return {};

  return column.place.blame([&]() -> Datum {
    if (column.aggregate == collect || column.aggregate == unique) return std::move(values);
    if (column.aggregate == sum && values.empty()) {
      if (tally.integers < INT64_MIN || tally.integers > INT64_MAX)
        fail(ErrorKind::invalid_input, "the sum does not fit in a 64-bit integer");
      return static_cast<std::int64_t>(tally.integers);
    }
    auto total = static_cast<double>(tally.integers);
    for (const Datum& value : values) total += value.real();
    return column.aggregate == sum ? total : total / static_cast<double>(tally.count);
  });
}

TermTable Aggregation::rows(bool is_final) {
  if (is_final && groups_.width() == 0 && groups_.size() == 0) {
    groups_.insert({});
    tallies_.resize(head_.size());
  }
  TermTable table(head_.size());
  std::vector<Term> row;
  auto tally = tallies_.begin();
  for (std::size_t group = 0; group < groups_.size(); ++group, row.clear()) {
    database_.budget.work(1);
    auto key = groups_[group].begin();
    for (const HeadColumn& column : head_)
      row.push_back(column.aggregate == Aggregate::none ? *key++
                                                        : database_.term_of(result_of(column, *tally++)));
    table.insert(row);
  }
  return table;
}

}  // namespace bbg::ask
