#include "bbg/ask/rules/aggregation.h"

#include "bbg/ask/costs.h"

namespace bbg::ask {

Aggregation::Aggregation(const std::vector<HeadColumn>& head, Database& database)
    : head_(head),
      database_(database),
      groups_(static_cast<std::size_t>(std::ranges::count(head, Aggregate::none, &HeadColumn::aggregate))),
      rows_(head.size()) {}

void Aggregation::add(TermRow match) {
  key_.clear();
  for (std::size_t i = 0; i < head_.size(); ++i) {
    if (head_[i].aggregate == Aggregate::none) key_.push_back(match[i]);
  }
  const std::size_t aggregates = head_.size() - key_.size();
  const std::size_t group = groups_.insert(key_);
  if (group == is_touched_.size()) {
    database_.budget.hold(groups_.row_bytes() + 2 * head_.size() * bytes_of::tally);
    tallies_.resize(tallies_.size() + aggregates);
    is_touched_.push_back(false);
  }
  if (!is_touched_[group]) touched_.push_back(group);
  is_touched_[group] = true;
  std::size_t next = group * aggregates;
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
  database_.budget.hold(3 * term_bytes);
  tally.terms.push_back(term);
}

Datum Aggregation::result_of(const HeadColumn& column, const Tally& tally) {
  using enum Aggregate;
  if (column.aggregate == count) return tally.count;
  if (column.aggregate == min || column.aggregate == max)
    return tally.terms.empty() ? Datum() : database_.value_of(tally.terms.front());
  std::vector<Term> terms = tally.terms;
  if (column.aggregate == count_unique || column.aggregate == unique) {
    sort_distinct(terms);
    if (column.aggregate == count_unique) return std::int64_t{std::ssize(terms)};
  }
  Datum::List values;
  for (const Term term : terms) database_.budget.hold(values.emplace_back(database_.value_of(term)).size());
  std::ranges::sort(values);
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

void Aggregation::settle(RowList& changed) {
  const std::size_t width = head_.size();
  const std::size_t old_groups = settled_.size() / width;
  settled_.resize(groups_.size() * width);
  for (const std::size_t group : std::exchange(touched_, {})) {
    is_touched_[group] = false;
    const std::span<Term> row = std::span(settled_).subspan(group * width, width);
    auto key = groups_[group].begin();
    std::size_t tally = group * (width - groups_.width());
    bool has_changed = group >= old_groups;
    for (std::size_t i = 0; i < width; ++i) {
      const Term term = head_[i].aggregate == Aggregate::none
                            ? *key++
                            : database_.term_of(result_of(head_[i], tallies_[tally++]));
      has_changed |= std::exchange(row[i], term) != term;
    }
    if (has_changed) changed.append(row);
    are_rows_stale_ |= has_changed;
  }
}

void Aggregation::finish() {
  if (groups_.width() > 0 || groups_.size() > 0) return;
  for (const HeadColumn& column : head_) settled_.push_back(database_.term_of(result_of(column, {})));
  are_rows_stale_ = true;
}

RowList& Aggregation::rows() {
  if (!std::exchange(are_rows_stale_, false)) return rows_;
  database_.budget.work(settled_.size());
  rows_.clear();
  for (std::size_t at = 0; at < settled_.size(); at += head_.size())
    rows_.append(TermRow(settled_).subspan(at, head_.size()));
  return rows_;
}

}  // namespace bbg::ask
