#include "bbg/ask/join/row_list.h"

#include "bbg/base/error.h"

namespace bbg::ask {

class RowList::Match final : public Constraint<Term> {
 public:
  Match(RowList& rows, std::vector<Argument> arguments, Budget& budget)
      : rows_(rows),
        arguments_(std::move(arguments)),
        variables_(variables_in(arguments_)),
        budget_(budget) {}

  [[nodiscard]] VariableSet variables() const override { return variables_; }

  bool admits(const Binding<Term>& binding) override {
    const auto last = std::find_if(arguments_.rbegin(), arguments_.rend(),
                                   [&](const Argument& argument) { return term_in(argument, binding); });
    if (last == arguments_.rend()) return rows_.size() > 0;
    return std::ranges::binary_search(look_up(std::nullopt, binding).found, term_in(*last, binding).value());
  }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    return look_up(variable, binding).found.size();
  }

  void propose(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    const Lookup& lookup = look_up(variable, binding);
    terms.assign(lookup.found.begin(), lookup.found.end());
    if (lookup.is_repeated) Constraint::confirm(variable, binding, terms);
  }

  void confirm(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    const Lookup& lookup = look_up(variable, binding);
    if (lookup.is_repeated) return Constraint::confirm(variable, binding, terms);
    if (lookup.key.empty()) {
      std::erase_if(terms, [&](Term term) { return lookup.index->first_column(term).empty(); });
      return;
    }
    auto next = lookup.found.begin();
    std::erase_if(terms, [&](Term term) {
      next = std::lower_bound(next, lookup.found.end(), term);
      return next == lookup.found.end() || *next != term;
    });
  }

 private:
  /// A cached look-up for one set of bound variables and one wanted variable, with its last result.
  struct Lookup {
    VariableSet unbound;
    std::optional<Variable> wanted;  ///< If nullopt, the last bound column is listed.
    bool is_repeated = false;
    const RowIndex* index = nullptr;
    std::vector<Term> key;
    std::vector<std::pair<std::size_t, Variable>> key_variables;  ///< With their places in `key`.
    TermRow found;
  };

  const Lookup& look_up(std::optional<Variable> wanted, const Binding<Term>& binding) {
    const VariableSet unbound = variables_ - binding.bound();
    for (Lookup& lookup : lookups_) {
      if (lookup.unbound != unbound || lookup.wanted != wanted) continue;
      bool has_moved = false;
      for (const auto& [place, variable] : lookup.key_variables)
        has_moved |= std::exchange(lookup.key[place], binding[variable]) != binding[variable];
      if (has_moved) lookup.found = lookup.index->last_column(lookup.key);
      return lookup;
    }
    return add_lookup(wanted, binding);
  }

  const Lookup& add_lookup(std::optional<Variable> wanted, const Binding<Term>& binding) {
    Lookup lookup{variables_ - binding.bound(), wanted};
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < arguments_.size(); ++column) {
      if (term_in(arguments_[column], binding)) columns.push_back(column);
    }
    if (wanted) {
      const auto first = std::ranges::find(arguments_, Argument(*wanted));
      columns.push_back(static_cast<std::size_t>(first - arguments_.begin()));
      lookup.is_repeated = std::count(first, arguments_.end(), *first) > 1;
    }
    for (std::size_t place = 0; place + 1 < columns.size(); ++place) {
      const Argument& argument = arguments_[columns[place]];
      lookup.key.push_back(term_in(argument, binding).value());
      if (const auto* variable = std::get_if<Variable>(&argument))
        lookup.key_variables.emplace_back(place, *variable);
    }
    lookup.index = &rows_.index_on(columns, budget_);
    lookup.found = lookup.index->last_column(lookup.key);
    // A wide atom can be asked in more ways than are worth searching through.
    constexpr std::size_t most_lookups = 32;
    if (lookups_.size() == most_lookups) lookups_.clear();
    return lookups_.emplace_back(std::move(lookup));
  }

  RowList& rows_;
  std::vector<Argument> arguments_;
  VariableSet variables_;
  Budget& budget_;
  std::vector<Lookup> lookups_;
};

void RowList::clear() {
  indexes_.clear();
  cells_.clear();
  size_ = 0;
}

void RowList::prepare_to_grow() {
  if (size_ == UINT32_MAX - 1) fail(ErrorKind::over_limit, "a rule has too many rows");
  indexes_.clear();
}

const RowIndex& RowList::index_on(const std::vector<std::size_t>& columns, Budget& budget) {
  if (const auto known = indexes_.find(columns); known != indexes_.end()) return known->second;
  budget.work(1 + size_ * columns.size() / 4);
  const RowIndex& index = indexes_.try_emplace(columns, cells_, width_, columns).first->second;
  std::uint64_t bytes = 0;
  for (const auto& [order, each] : indexes_) bytes += each.bytes();
  if (bytes > most_index_bytes_) budget.hold(bytes - std::exchange(most_index_bytes_, bytes));
  return index;
}

AnyConstraint<Term> RowList::matching(std::vector<Argument> arguments, Budget& budget) {
  return std::make_unique<Match>(*this, std::move(arguments), budget);
}

}  // namespace bbg::ask
