#include "bbg/ask/clause_run.h"

#include "bbg/ask/combinators.h"
#include "bbg/ask/join.h"

namespace bbg::ask {
namespace {

AnyConstraint<Term> constraint_of(const Atom& atom, const RuleRows& rows_of) {
  return (atom.stored != nullptr ? *atom.stored : rows_of(atom)).matching(atom.arguments);
}

/// A condition, ready to run.
class Check {
 public:
  Check(const Condition& condition, const Clause& clause, Database& database, const RuleRows& rows_of)
      : condition_(condition),
        clause_(clause),
        database_(database),
        atom_(condition.kind == Condition::Kind::absent ? constraint_of(condition.atom, rows_of) : nullptr) {}

  [[nodiscard]] const Condition& condition() const { return condition_; }
  [[nodiscard]] VariableSet variables() const {
    return condition_.has_subject() ? condition_.inputs | VariableSet{condition_.subject} : condition_.inputs;
  }

  /// What the subject may be, ascending.
  std::vector<Term> subjects(const Binding<Term>& binding) {
    const Datum value = evaluate(binding);
    if (condition_.kind == Condition::Kind::equals) return {database_.term_of(value)};
    std::vector<Term> terms;
    for (const Datum& item : list_in(value)) terms.push_back(database_.term_of(item));
    sort_distinct(terms);
    return terms;
  }

  /// All its variables must be bound.
  bool holds(const Binding<Term>& binding) {
    database_.budget.work(1);
    if (atom_) return !atom_->admits(binding);
    if (condition_.has_subject())
      return std::ranges::binary_search(subjects(binding), binding[condition_.subject]) !=
             condition_.is_negated;
    const Datum value = evaluate(binding);
    return blamed([&] { return value.truth(); }) != condition_.is_negated;
  }

  /// Runs `step`, or gives nothing if the condition itself is at fault.
  template <class Step>
  auto leniently(const Step& step) -> std::optional<decltype(step())> {
    is_at_fault_ = false;
    try {
      return step();
    } catch (const Error&) {
      if (!is_at_fault_) throw;
      has_faulted = true;
      return std::nullopt;
    }
  }

  bool has_faulted = false;

 private:
  /// Tells the condition's own faults from those of the database and the budget.
  template <class Step>
  std::invoke_result_t<Step> blamed(const Step& step) {
    is_at_fault_ = true;
    std::invoke_result_t<Step> result = condition_.expression.place.blame(step);
    is_at_fault_ = false;
    return result;
  }

  const Datum::List& list_in(const Datum& value) {
    return *blamed([&] { return &value.list(); });
  }

  Datum evaluate(const Binding<Term>& binding) {
    is_at_fault_ = true;
    Datum value = condition_.expression.evaluate([&](const Expression& variable) {
      is_at_fault_ = false;
      const Datum& found = database_.value_of(binding[clause_.variables.at(variable.variable)]);
      is_at_fault_ = true;
      return found;
    });
    is_at_fault_ = false;
    return value;
  }

  const Condition& condition_;
  const Clause& clause_;
  Database& database_;
  AnyConstraint<Term> atom_;
  bool is_at_fault_ = false;
};

/// A condition as a part of the join.
class Pruning final : public Constraint<Term> {
 public:
  explicit Pruning(Check& check) : check_(check) {}

  [[nodiscard]] VariableSet variables() const override { return check_.variables(); }

  bool admits(const Binding<Term>& binding) override {
    return !(variables() - binding.bound()).empty() ||
           check_.leniently([&] { return check_.holds(binding); }).value_or(true);
  }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    const std::optional<Terms> terms = listed(variable, binding);
    return terms ? std::optional(terms->size()) : std::nullopt;
  }

  void propose(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    terms = listed(variable, binding).value();
  }

  void confirm(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    if (variables() - binding.bound() == VariableSet{variable}) Constraint::confirm(variable, binding, terms);
  }

 private:
  std::optional<Terms> listed(Variable variable, const Binding<Term>& binding) {
    const Condition& condition = check_.condition();
    if (!condition.has_subject() || variable != condition.subject ||
        !(condition.inputs - binding.bound()).empty())
      return std::nullopt;
    // With no inputs a fault does not depend on the match, and a path may have nothing else to start from.
    if (condition.inputs.empty()) return check_.subjects(binding);
    return check_.leniently([&] { return check_.subjects(binding); });
  }

  Check& check_;
};

/// Charges the join's proposals to the budget.
class Metered final : public Constraint<Term> {
 public:
  Metered(std::vector<AnyConstraint<Term>> parts, Budget& budget) : all_(std::move(parts)), budget_(budget) {}

  [[nodiscard]] VariableSet variables() const override { return all_.variables(); }
  bool admits(const Binding<Term>& binding) override { return all_.admits(binding); }
  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    return all_.estimate(variable, binding);
  }

  void propose(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    all_.propose(variable, binding, terms);
    budget_.work(terms.size() + 1);
  }

 private:
  Intersection<Term> all_;
  Budget& budget_;
};

class ClauseRun {
 public:
  ClauseRun(const Clause& clause, Database& database, const RuleRows& rows_of,
            const std::function<void(TermRow)>& emit)
      : clause_(clause), budget_(database.budget), emit_(emit), row_(clause.head.size()) {
    for (const Atom& atom : clause.atoms) {
      parts_.push_back(constraint_of(atom, rows_of));
      joined_ = joined_ | parts_.back()->variables();
    }
    checks_.reserve(clause.conditions.size());
    for (const Condition& condition : clause.conditions) {
      Check& check = checks_.emplace_back(condition, clause, database, rows_of);
      if (prunes(check)) parts_.push_back(std::make_unique<Pruning>(check));
    }
  }

  void run() {
    for (Binding<Term> binding : Join<Term>(std::make_unique<Metered>(std::move(parts_), budget_)))
      finish(0, binding);
  }

 private:
  [[nodiscard]] bool prunes(const Check& check) const { return (check.variables() - joined_).empty(); }

  /// It recurses only to bind a variable, so at most `max_variables` deep.
  void finish(std::size_t next, Binding<Term>& binding) {
    for (; next < checks_.size(); ++next) {
      Check& check = checks_[next];
      const Condition& condition = check.condition();
      if (condition.has_subject() && !binding.has(condition.subject)) {
        for (const Term term : check.subjects(binding)) {
          budget_.work(1);
          binding.bind(condition.subject, term);
          finish(next + 1, binding);
        }
        return binding.unbind(condition.subject);
      }
      if ((!prunes(check) || check.has_faulted) && !check.holds(binding)) return;
    }
    std::ranges::transform(clause_.head, row_.begin(), [&](Variable variable) { return binding[variable]; });
    emit_(row_);
  }

  const Clause& clause_;
  Budget& budget_;
  const std::function<void(TermRow)>& emit_;
  std::vector<AnyConstraint<Term>> parts_;
  VariableSet joined_;
  std::vector<Check> checks_;
  std::vector<Term> row_;
};

}  // namespace

void run_clause(const Clause& clause, Database& database, const RuleRows& rows_of,
                const std::function<void(TermRow)>& emit) {
  ClauseRun(clause, database, rows_of, emit).run();
}

}  // namespace bbg::ask
