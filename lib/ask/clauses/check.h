// Evaluates one condition of a clause, such as `x > 1`, `y = x + 1` or `not r[x]`, under a binding.
#pragma once

#include "bbg/ask/clauses/clause.h"

namespace bbg::ask {

class Check {
 public:
  /// `absent` matches the atom of a `not`, and is null for other conditions. Keeps references to `condition`,
  /// `clause` and `database`.
  Check(const Condition& condition, const Clause& clause, Database& database, AnyConstraint<Term> absent);

  [[nodiscard]] const Condition& condition() const { return condition_; }

  /// The values that `x = ...` or `x in ...` gives `x`, with any repeats. The condition's inputs must be
  /// bound.
  [[nodiscard]] std::vector<Term> subjects(const Binding<Term>& binding);
  /// Whether the condition is true. All its variables must be bound.
  [[nodiscard]] bool holds(const Binding<Term>& binding);

  /// Returns `step()`, or nullopt if it throws `invalid_input`, as 1 % 0 does. `has_faulted` is then true.
  template <class Step>
  auto leniently(const Step& step) -> std::optional<decltype(step())> {
    try {
      return step();
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::invalid_input) throw;
      constexpr std::size_t cost_of_unwinding = 128;
      database_.budget.work(cost_of_unwinding * (1 + condition_.expression.depth));
      has_faulted_ = true;
      return std::nullopt;
    }
  }

  [[nodiscard]] bool has_faulted() const { return has_faulted_; }

 private:
  [[nodiscard]] bool decide(const Binding<Term>& binding);
  [[nodiscard]] Datum evaluate(const Binding<Term>& binding);

  const Condition& condition_;
  const Clause& clause_;
  Database& database_;
  AnyConstraint<Term> absent_;
  bool has_faulted_ = false;
  std::optional<Variable> only_variable_;
  std::size_t uses_ = 0;
  /// Cached results of `holds`, by the term of `only_variable_`.
  std::vector<std::optional<bool>> outcomes_;
};

}  // namespace bbg::ask
