#include "bbg/ask/clauses/check.h"

namespace bbg::ask {

Check::Check(const Condition& condition, const Clause& clause, Database& database, AnyConstraint<Term> absent)
    : condition_(condition), clause_(clause), database_(database), absent_(std::move(absent)) {
  if (condition.variables().size() == 1) only_variable_ = condition.variables().take();
}

std::vector<Term> Check::subjects(const Binding<Term>& binding) {
  const Datum value = evaluate(binding);
  if (condition_.kind == Condition::Kind::equals) return {database_.term_of(value)};
  std::vector<Term> terms;
  for (const Datum& item : *condition_.expression.place.blame([&] { return &value.list(); }))
    terms.push_back(database_.term_of(item));
  return terms;
}

bool Check::holds(const Binding<Term>& binding) {
  constexpr std::size_t uses_before_remembering = 4096;
  database_.budget.work(1);
  if (!only_variable_ || ++uses_ < uses_before_remembering) return decide(binding);
  // Cache the outcome, since a filter on one end of a link sees each node many times.
  const std::size_t number = number_of(binding[*only_variable_]);
  if (number / 16 > uses_) return decide(binding);
  if (number >= outcomes_.size()) {
    database_.budget.hold(2 * (number + 1 - outcomes_.size()));
    outcomes_.resize(number + 1);
  }
  if (!outcomes_[number]) outcomes_[number] = decide(binding);
  return *outcomes_[number];
}

bool Check::decide(const Binding<Term>& binding) {
  if (absent_) return !absent_->admits(binding);
  if (condition_.has_subject())
    return (std::ranges::count(subjects(binding), binding[condition_.subject]) > 0) != condition_.is_negated;
  const Datum value = evaluate(binding);
  return condition_.expression.place.blame([&] { return value.truth(); }) != condition_.is_negated;
}

Datum Check::evaluate(const Binding<Term>& binding) {
  const auto value_of = [&](const Expression& variable) {
    return database_.value_of(binding[clause_.variables.at(variable.variable)]);
  };
  return condition_.expression.evaluate(value_of, database_.budget);
}

}  // namespace bbg::ask
