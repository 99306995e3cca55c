#include "bbg/ask/clauses/clause_run.h"

#include "bbg/ask/clauses/check.h"
#include "bbg/ask/join/join.h"

namespace bbg::ask {
namespace {

/// A condition as a part of the join.
class Pruning final : public Constraint<Term> {
 public:
  /// `settle_fault` is called when the join needs values from the condition, but evaluating it fails.
  Pruning(Check& check, std::function<void(const Binding<Term>&)> settle_fault)
      : check_(check), settle_fault_(std::move(settle_fault)) {}

  [[nodiscard]] VariableSet variables() const override { return check_.condition().variables(); }

  bool admits(const Binding<Term>& binding) override {
    return !(variables() - binding.bound()).empty() ||
           check_.leniently([&] { return check_.holds(binding); }).value_or(true);
  }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    const Condition& condition = check_.condition();
    if (!condition.binds() || variable != condition.subject || !(condition.inputs - binding.bound()).empty())
      return std::nullopt;
    return check_.leniently([&] { return check_.subjects(binding).size(); }).value_or(faulty_estimate);
  }

  void propose(Variable /*variable*/, const Binding<Term>& binding, Terms& terms) override {
    std::optional<Terms> listed = check_.leniently([&] { return check_.subjects(binding); });
    if (!listed) return settle_fault_(binding);
    sort_distinct(terms = std::move(*listed));
  }

  void confirm(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    if (variables() - binding.bound() == VariableSet{variable}) Constraint::confirm(variable, binding, terms);
  }

 private:
  Check& check_;
  std::function<void(const Binding<Term>&)> settle_fault_;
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
      const bool has_atom = condition.kind == Condition::Kind::absent;
      Check& check = checks_.emplace_back(
          condition, clause, database,
          has_atom ? rows_of(condition.atom).matching(condition.atom.arguments, budget_) : nullptr);
      if (prunes(condition))
        parts_.push_back(
            {std::make_unique<Pruning>(check, [this](const Binding<Term>& part) { settle_fault(0, part); })});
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
  }

  /// Keeps only matches whose head is in `heads`. A column that is computed after the join is checked in
  /// `finish`.
  void narrow_to(Relation& heads) {
    std::vector<Argument> arguments(clause_.head.begin(), clause_.head.end());
    wanted_heads_ = heads.matching(arguments, budget_);
    for (Argument& argument : arguments) {
      if (!clause_.joined.contains(std::get<Variable>(argument))) argument = {};
    }
    add_part(heads, arguments, false);
  }

  [[nodiscard]] bool prunes(const Condition& condition) const {
    return (condition.variables() - clause_.joined).empty();
  }

  /// Runs the conditions from `next` on a match of the join, and emits its rows. Returns whether to look for
  /// more. It recurses only to bind a variable, so at most `max_variables` deep.
  bool finish(std::size_t next, const Binding<Term>& binding, std::uint64_t copies = 1) {
    budget_.work(1 + (checks_.size() + row_.size()) / 8);
    for (; next < checks_.size(); ++next) {
      Check& check = checks_[next];
      const Condition& condition = check.condition();
      if (condition.binds() && !binding.has(condition.subject))
        return for_each_subject(
            check, binding, [&](const Binding<Term>& longer) { return finish(next + 1, longer, copies); });
      if (condition.binds() && condition.kind == Condition::Kind::among && clause_.counts_matches) {
        const auto times = static_cast<std::uint64_t>(
            std::ranges::count(check.subjects(binding), binding[condition.subject]));
        if (times == 0) return true;
        budget_.work(copies *= times);
      } else if ((!prunes(condition) || check.has_faulted()) && !check.holds(binding)) {
        return true;
      }
    }
    if (wanted_heads_ && !wanted_heads_->admits(binding)) return true;
    if (counts_ != nullptr) counts_->matches += copies;
    std::ranges::transform(clause_.head, row_.begin(), [&](Variable variable) { return binding[variable]; });
    for (; copies > 1; --copies) {
      budget_.work(1);
      (*emit_)(row_);
    }
    return (*emit_)(row_);
  }

  /// Runs the conditions in order on a partial match. This throws the fault, unless an earlier condition
  /// rules the match out, as `y != 0` does before `z = x % y`.
  bool settle_fault(std::size_t next, const Binding<Term>& binding) {
    budget_.work(checks_.size());
    for (; next < checks_.size(); ++next) {
      Check& check = checks_[next];
      const Condition& condition = check.condition();
      if (!(condition.inputs - binding.bound()).empty()) continue;
      if (condition.binds() && !binding.has(condition.subject))
        return for_each_subject(check, binding,
                                [&](const Binding<Term>& longer) { return settle_fault(next + 1, longer); });
      if (!check.holds(binding)) return true;
    }
    fail_unlisted();
  }

  template <class Visit>
  static bool for_each_subject(Check& check, Binding<Term> binding, const Visit& visit) {
    return std::ranges::all_of(check.subjects(binding), [&](Term term) {
      binding.bind(check.condition().subject, term);
      return visit(binding);
    });
  }

  const Clause& clause_;
  Budget& budget_;
  const MatchSink* emit_ = nullptr;
  JoinCounts* counts_ = nullptr;
  std::vector<JoinPart> parts_;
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
