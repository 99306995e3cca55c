#include "bbg/ask/term_table.h"

#include <numeric>

namespace bbg::ask {

class TermTable::Match final : public Constraint<Term> {
 public:
  Match(TermTable& table, std::vector<Argument> arguments)
      : table_(table), arguments_(std::move(arguments)) {}

  [[nodiscard]] VariableSet variables() const override { return variables_in(arguments_); }

  bool admits(const Binding<Term>& binding) override {
    choose_bound_columns(binding);
    if (columns_.empty()) return table_.size() > 0;
    const Term last = term_in(arguments_[columns_.back()], binding).value();
    return std::ranges::binary_search(last_column(binding), last);
  }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    return candidates(variable, binding).size();
  }

  void propose(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    const TermRow found = candidates(variable, binding);
    terms.assign(found.begin(), found.end());
    if (is_repeated(variable)) Constraint::confirm(variable, binding, terms);
  }

  void confirm(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    if (is_repeated(variable)) return Constraint::confirm(variable, binding, terms);
    const TermRow found = candidates(variable, binding);
    std::erase_if(terms, [&](Term term) { return !std::ranges::binary_search(found, term); });
  }

 private:
  [[nodiscard]] bool is_repeated(Variable variable) const {
    return std::ranges::count(arguments_, Argument(variable)) > 1;
  }

  void choose_bound_columns(const Binding<Term>& binding) {
    columns_.clear();
    for (std::size_t column = 0; column < arguments_.size(); ++column) {
      if (term_in(arguments_[column], binding)) columns_.push_back(column);
    }
  }

  TermRow candidates(Variable variable, const Binding<Term>& binding) {
    choose_bound_columns(binding);
    columns_.push_back(
        static_cast<std::size_t>(std::ranges::find(arguments_, Argument(variable)) - arguments_.begin()));
    return last_column(binding);
  }

  /// What the last of `columns_` holds in the rows that match on the others.
  TermRow last_column(const Binding<Term>& binding) {
    const Index& index = table_.index_on(columns_);
    std::size_t first = 0;
    std::size_t count = index.front().size();
    for (std::size_t i = 0; i + 1 < index.size(); ++i) {
      const TermRow run = std::ranges::equal_range(TermRow(index[i]).subspan(first, count),
                                                   term_in(arguments_[columns_[i]], binding).value());
      first = static_cast<std::size_t>(run.data() - index[i].data());
      count = run.size();
    }
    return TermRow(index.back()).subspan(first, count);
  }

  TermTable& table_;
  std::vector<Argument> arguments_;
  std::vector<std::size_t> columns_;  ///< Of the look-up in hand.
};

std::size_t TermTable::slot_of(TermRow row) const {
  std::uint64_t hash = 0;
  for (const Term term : row)
    hash = std::rotl((hash ^ static_cast<std::uint64_t>(term)) * 0x9e37'79b9'7f4a'7c15, 32);
  std::size_t slot = hash & (slots_.size() - 1);
  while (slots_[slot] != 0 && !std::ranges::equal((*this)[slots_[slot] - 1], row))
    slot = (slot + 1) & (slots_.size() - 1);
  return slot;
}

std::size_t TermTable::insert(TermRow row) {
  std::size_t& slot = slots_[slot_of(row)];
  if (slot != 0) return slot - 1;
  cells_.insert(cells_.end(), row.begin(), row.end());
  slot = ++size_;
  indexes_.clear();
  if (size_ * 2 > slots_.size()) {
    slots_.assign(slots_.size() * 2, 0);
    for (std::size_t number = 0; number < size_; ++number) slots_[slot_of((*this)[number])] = number + 1;
  }
  return size_ - 1;
}

const TermTable::Index& TermTable::index_on(const std::vector<std::size_t>& columns) {
  const auto [entry, is_new] = indexes_.try_emplace(columns, columns.size());
  if (!is_new) return entry->second;

  const auto is_before = [&](std::size_t a, std::size_t b) {
    const auto differs = [&](std::size_t column) { return (*this)[a][column] != (*this)[b][column]; };
    const auto column = std::ranges::find_if(columns, differs);
    return column != columns.end() && (*this)[a][*column] < (*this)[b][*column];
  };
  std::vector<std::size_t> order(size_);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, is_before);
  for (std::size_t at = 0; at < size_; ++at) {
    if (at > 0 && !is_before(order[at - 1], order[at])) continue;
    for (std::size_t i = 0; i < columns.size(); ++i)
      entry->second[i].push_back((*this)[order[at]][columns[i]]);
  }
  return entry->second;
}

AnyConstraint<Term> TermTable::matching(std::vector<Argument> arguments) {
  return std::make_unique<Match>(*this, std::move(arguments));
}

}  // namespace bbg::ask
