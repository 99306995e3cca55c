// A condition of a clause, ready to run. Internal.
#pragma once

#include "bbg/ask/clauses/clause.h"

namespace bbg::ask {

class Check {
 public:
  /// `absent` matches the condition's atom, if it has one. The others must outlive the Check.
  Check(const Condition& condition, const Clause& clause, Database& database, AnyConstraint<Term> absent);

  [[nodiscard]] const Condition& condition() const { return condition_; }

  /// What the subject may be, as often as the list has each. The inputs must be bound.
  [[nodiscard]] std::vector<Term> subjects(const Binding<Term>& binding);
  /// All its variables must be bound.
  [[nodiscard]] bool holds(const Binding<Term>& binding);

  /// Runs `step`, or gives nothing if the condition itself is at fault.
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
  std::vector<std::optional<bool>> outcomes_;  ///< By the number of that variable's term.
};

}  // namespace bbg::ask
