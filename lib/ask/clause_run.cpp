#include "bbg/ask/clause_run.h"

#include "bbg/ask/join.h"

namespace bbg::ask {
namespace {

/// A condition, ready to run.
class Check {
 public:
  Check(const Condition& condition, const Clause& clause, Database& database, const AtomRows& rows_of)
      : condition_(condition),
        clause_(clause),
        database_(database),
        atom_(condition.kind == Condition::Kind::absent
                  ? rows_of(condition.atom).matching(condition.atom.arguments, database.budget)
                  : nullptr) {
    if (variables().size() == 1) only_variable_ = variables().take();
  }

  [[nodiscard]] const Condition& condition() const { return condition_; }
  [[nodiscard]] VariableSet variables() const {
    return condition_.has_subject() ? condition_.inputs | VariableSet{condition_.subject} : condition_.inputs;
  }

  /// What the subject may be, ascending.
  std::vector<Term> subjects(const Binding<Term>& binding) {
    const Datum value = evaluate(binding);
    if (condition_.kind == Condition::Kind::equals) return {database_.term_of(value)};
    std::vector<Term> terms;
    for (const Datum& item : *place().blame([&] { return &value.list(); }))
      terms.push_back(database_.term_of(item));
    sort_distinct(terms);
    return terms;
  }

  /// All its variables must be bound.
  bool holds(const Binding<Term>& binding) {
    constexpr std::size_t uses_before_remembering = 4096;
    database_.budget.work(1);
    if (!only_variable_ || ++uses_ < uses_before_remembering) return decide(binding);
    // A filter on one end of a link sees each node many times.
    const std::size_t number = number_of(binding[*only_variable_]);
    if (number / 16 > uses_) return decide(binding);
    if (number >= outcomes_.size()) outcomes_.resize(number + 1);
    if (!outcomes_[number]) outcomes_[number] = decide(binding);
    return *outcomes_[number];
  }

  /// Runs `step`, or gives nothing if the condition itself is at fault.
  template <class Step>
  auto leniently(const Step& step) -> std::optional<decltype(step())> {
    try {
      return step();
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::invalid_input) throw;
      constexpr std::size_t cost_of_throwing = 128;
      database_.budget.work(cost_of_throwing);
      has_faulted = true;
      return std::nullopt;
    }
  }

  bool has_faulted = false;

 private:
  [[nodiscard]] const Place& place() const { return condition_.expression.place; }

  bool decide(const Binding<Term>& binding) {
    if (atom_) return !atom_->admits(binding);
    if (condition_.has_subject())
      return std::ranges::binary_search(subjects(binding), binding[condition_.subject]) !=
             condition_.is_negated;
    const Datum value = evaluate(binding);
    return place().blame([&] { return value.truth(); }) != condition_.is_negated;
  }

  Datum evaluate(const Binding<Term>& binding) {
    const auto value_of = [&](const Expression& variable) {
      return database_.value_of(binding[clause_.variables.at(variable.variable)]);
    };
    return condition_.expression.evaluate(value_of, database_.budget);
  }

  const Condition& condition_;
  const Clause& clause_;
  Database& database_;
  AnyConstraint<Term> atom_;
  std::optional<Variable> only_variable_;
  std::size_t uses_ = 0;
  std::vector<std::optional<bool>> outcomes_;  ///< By the number of that variable's term.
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

class ClauseRun {
 public:
  ClauseRun(const Clause& clause, Database& database, const AtomRows& rows_of, Relation* heads)
      : clause_(clause), budget_(database.budget), row_(clause.head.size()) {
    constexpr std::size_t cost_of_starting = 16;
    budget_.work(cost_of_starting * (1 + clause.atoms.size() + clause.conditions.size()));
    for (const Atom& atom : clause.atoms) add_part(rows_of(atom), atom.arguments, atom.is_stored());
    if (heads != nullptr) narrow_to(*heads);
    checks_.reserve(clause.conditions.size());
    for (const Condition& condition : clause.conditions) {
      Check& check = checks_.emplace_back(condition, clause, database, rows_of);
      if (prunes(check)) parts_.push_back({std::make_unique<Pruning>(check)});
    }
  }

  void run(const JoinSteering& steering, const MatchSink& emit) {
    emit_ = &emit;
    counts_ = steering.counts;
    for (const Binding<Term>& match : Join<Term>(join_parts(std::move(parts_), steering, budget_))) {
      if (!finish(0, match)) return;
    }
  }

 private:
  void add_part(Relation& rows, const std::vector<Argument>& arguments, bool is_stored) {
    parts_.push_back({rows.matching(arguments, budget_), &rows, is_stored});
    joined_ = joined_ | variables_in(arguments);
  }

  /// A column that a condition computes is known only once the join is over.
  void narrow_to(Relation& heads) {
    std::vector<Argument> arguments(clause_.head.begin(), clause_.head.end());
    wanted_heads_ = heads.matching(arguments, budget_);
    for (Argument& argument : arguments) {
      if (!joined_.contains(std::get<Variable>(argument))) argument = {};
    }
    add_part(heads, arguments, false);
  }

  [[nodiscard]] bool prunes(const Check& check) const { return (check.variables() - joined_).empty(); }

  /// Whether to look for more. It recurses only to bind a variable, so at most `max_variables` deep.
  bool finish(std::size_t next, const Binding<Term>& binding) {
    budget_.work(1 + (checks_.size() + row_.size()) / 8);
    for (; next < checks_.size(); ++next) {
      Check& check = checks_[next];
      const Condition& condition = check.condition();
      if (condition.has_subject() && !binding.has(condition.subject)) {
        Binding<Term> longer = binding;
        return std::ranges::all_of(check.subjects(binding), [&](Term term) {
          longer.bind(condition.subject, term);
          return finish(next + 1, longer);
        });
      }
      if ((!prunes(check) || check.has_faulted) && !check.holds(binding)) return true;
    }
    if (wanted_heads_ && !wanted_heads_->admits(binding)) return true;
    if (counts_ != nullptr) ++counts_->matches;
    std::ranges::transform(clause_.head, row_.begin(), [&](Variable variable) { return binding[variable]; });
    return (*emit_)(row_);
  }

  const Clause& clause_;
  Budget& budget_;
  const MatchSink* emit_ = nullptr;
  JoinCounts* counts_ = nullptr;
  std::vector<JoinPart> parts_;
  VariableSet joined_;
  std::vector<Check> checks_;
  AnyConstraint<Term> wanted_heads_;
  std::vector<Term> row_;
};

}  // namespace

void run_clause(const Clause& clause, Database& database, const AtomRows& rows_of,
                const JoinSteering& steering, const MatchSink& emit, Relation* heads) {
  ClauseRun(clause, database, rows_of, heads).run(steering, emit);
}

}  // namespace bbg::ask
