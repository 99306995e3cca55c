#include "bbg/ask/clauses/clause.h"

#include <utility>

#include "bbg/ask/clauses/check.h"
#include "bbg/ask/clauses/path_relation.h"
#include "bbg/ask/clauses/search_relation.h"
#include "bbg/ask/clauses/stored_atom.h"
#include "bbg/ask/costs.h"
#include "bbg/ask/join/row_list.h"
#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

constexpr std::size_t max_clauses = 4096;

struct Literal {
  const Goal* goal;
  bool is_negated;
};
using Conjunction = std::vector<Literal>;

/// Moves each `not` down to a literal and each `or` up to the top, as Cozo does.
std::vector<Conjunction> alternatives_of(const Goal& goal, bool is_negated, Budget& budget) {
  if (goal.kind == Goal::Kind::negation) return alternatives_of(goal.goals.front(), !is_negated, budget);
  if (goal.goals.empty()) return {{{&goal, is_negated}}};
  const bool is_choice = (goal.kind == Goal::Kind::any) != is_negated;
  std::vector<Conjunction> all(is_choice ? 0 : 1);
  for (const Goal& part : goal.goals) {
    const std::vector<Conjunction> more = alternatives_of(part, is_negated, budget);
    if ((is_choice ? all.size() + more.size() : all.size() * more.size()) > max_clauses)
      goal.place.fail("this has more than ", max_clauses,
                      " alternatives; give some of them a rule of their own");
    if (is_choice) {
      for (const Conjunction& each : more) budget.work(1 + each.size() / 8);
      all.insert(all.end(), more.begin(), more.end());
      continue;
    }
    for (Conjunction& start : std::exchange(all, {})) {
      // All but the last get a copy, so a long run of commas copies nothing.
      budget.hold((more.size() - 1) * start.size() * bytes_of::condition);
      all.insert(all.end(), more.size() - 1, start);
      all.push_back(std::move(start));
      for (auto joined = all.end() - std::ssize(more); const Conjunction& end : more) {
        std::ranges::copy(end, std::back_inserter(*joined++));
        budget.hold(end.size() * bytes_of::condition);
      }
    }
  }
  return all;
}

class ClauseBuilder {
 public:
  ClauseBuilder(const std::vector<HeadColumn>& head, Database& database, Searchables* searchables)
      : head_(head), database_(database), searchables_(searchables) {
    clause_.counts_matches = has_aggregates(head);
  }

  Clause build(const Conjunction& literals) {
    for (const Literal& literal : literals) add(*literal.goal, literal.is_negated);
    anchor_paths();
    order_conditions();
    expect_searches_to_start();
    choose_joined();
    for (const HeadColumn& column : head_) {
      database_.budget.hold(bytes_of::variable);
      clause_.head.push_back(variable_named(column.variable, column.place));
      expect_bound({clause_.head.back()});
    }
    for (const Mention& mention : mentions_) clause_.names.push_back(mention.name);
    return std::move(clause_);
  }

 private:
  struct Mention {
    std::string name;
    Place place;
  };

  /// A path that may have no steps, and so cannot list its ends by itself.
  struct LoosePath {
    PathRelation* path;
    std::vector<Argument> ends;
  };

  /// An atom can list values for the variables in `gives` once those in `needs` are bound.
  struct Supply {
    VariableSet needs;
    VariableSet gives;
  };

  struct SearchQuery {
    VariableSet variables;  ///< Empty if the query is a constant.
    Place place;
  };

  Variable fresh_variable(const Mention& mention) {
    if (mentions_.size() == max_variables)
      mention.place.fail("a rule has at most ", max_variables, " variables");
    database_.budget.hold(2 * (bytes_of::mention + mention.name.size()));
    mentions_.push_back(mention);
    return Variable{mentions_.size() - 1};
  }

  Variable variable_named(const std::string& name, const Place& place) {
    const auto known = clause_.variables.find(name);
    return known != clause_.variables.end() ? known->second
                                            : clause_.variables[name] = fresh_variable({name, place});
  }

  VariableSet inputs_of(const Expression& expression) {
    VariableSet inputs;
    expression.visit_variables(
        [&](const Expression& used) { inputs.insert(variable_named(used.variable, used.place)); });
    return inputs;
  }

  Argument argument_of(const Expression& expression) {
    if (expression.kind == Expression::Kind::wildcard) return {};
    if (expression.kind == Expression::Kind::variable)
      return variable_named(expression.variable, expression.place);
    const VariableSet inputs = inputs_of(expression);
    if (inputs.empty()) return database_.term_of(expression.evaluate(database_.budget));
    const Variable result = fresh_variable({"_", expression.place});
    waiting_.push_back({Condition::Kind::equals, false, inputs, result, expression});
    return result;
  }

  void add_atom(const Goal& goal, bool is_negated) {
    Atom atom;
    for (const Expression& argument : goal.arguments) atom.arguments.push_back(argument_of(argument));
    std::size_t key_columns = atom.arguments.size();
    PathRelation* path = nullptr;
    VariableSet inputs;
    if (goal.kind == Goal::Kind::rule) {
      atom.name = goal.name;
    } else if (goal.kind == Goal::Kind::stored) {
      StoredAtom stored = StoredAtom::of(database_, goal, std::move(atom.arguments));
      atom = {
          &database_.rows_of(stored.projection), goal.name, std::move(stored.arguments), {stored.projection}};
      key_columns = stored.key_columns;
    } else if (goal.kind == Goal::Kind::search) {
      inputs = variables_in({&atom.arguments.back(), 1});
      search_queries_.push_back({inputs, goal.place});
      atom = search_atom(goal, atom.arguments);
      key_columns = atom.arguments.size();
    } else {
      atom.rows = path = &own<PathRelation>(database_, goal.pattern, goal.place);
      atom.sources = path->sources();
    }
    // An aggregate sees every match, also those that differ only where the rule does not look.
    for (std::size_t i = 0; clause_.counts_matches && !is_negated && i < key_columns; ++i) {
      if (atom.arguments[i] == Argument()) atom.arguments[i] = fresh_variable({"_", goal.place});
    }

    if (is_negated) {
      waiting_.push_back(
          {.kind = Condition::Kind::absent, .expression = {.place = goal.place}, .atom = std::move(atom)});
      return;
    }
    const VariableSet variables = variables_in(atom.arguments);
    if (path != nullptr && goal.pattern.can_be_empty()) {
      loose_paths_.push_back({path, atom.arguments});
      for (const Argument& end : atom.arguments) {
        if (end != Argument()) supplies_.push_back({variables_in({&end, 1}), variables});
      }
    } else {
      bound_ = bound_ | (variables - inputs);
      supplies_.push_back({inputs, variables});
    }
    clause_.atoms.push_back(std::move(atom));
  }

  Atom search_atom(const Goal& goal, const std::vector<Argument>& written) {
    if (searchables_ == nullptr)
      goal.place.fail(
          "a search is not covered by proofs; only 'bbg query' runs one, on a full repository and "
          "without --since");
    Searchable& index = *goal.place.blame([&] { return &searchables_->named(goal.name); });
    Atom atom{&own<SearchRelation>(index, goal.search_options, database_, goal.place),
              {},
              in_column_order(goal, {index.columns()}, written)};
    atom.arguments.push_back(written.back());
    return atom;
  }

  template <class Rows, class... Parts>
  Rows& own(Parts&&... parts) {
    return static_cast<Rows&>(
        *clause_.own_relations.emplace_back(std::make_unique<Rows>(std::forward<Parts>(parts)...)));
  }

  void add(const Goal& goal, bool is_negated) {
    using enum Goal::Kind;
    database_.budget.hold(2 * goal.name.size());
    for (const Expression& argument : goal.arguments) database_.budget.hold(argument.size());
    if (goal.kind == rule || goal.kind == stored || goal.kind == path || goal.kind == search)
      return add_atom(goal, is_negated);
    Condition condition{
        Condition::Kind::is_true, is_negated, inputs_of(goal.arguments.back()), {}, goal.arguments.back()};
    if (goal.kind != test) {
      condition.kind = goal.kind == unify ? Condition::Kind::equals : Condition::Kind::among;
      condition.subject = variable_named(goal.arguments.front().variable, goal.arguments.front().place);
    }
    if (condition.binds() && condition.inputs.empty()) return add_constants(std::move(condition));
    waiting_.push_back(std::move(condition));
  }

  /// A condition with no inputs is evaluated once, and is then a relation like any other.
  void add_constants(Condition condition) {
    std::vector<Term> terms = Check(condition, clause_, database_, nullptr).subjects({});
    const std::size_t written = terms.size();
    sort_distinct(terms);
    add_list(condition.subject, terms, {});
    if (clause_.counts_matches && terms.size() < written) waiting_.push_back(std::move(condition));
  }

  void add_list(Variable variable, std::span<const Term> terms, std::vector<Projection> sources) {
    database_.budget.hold(bytes_of::row_list + 2 * terms.size() * term_bytes);
    auto& rows = own<RowList>(std::size_t{1});
    for (const Term& term : terms) rows.append({&term, 1});
    clause_.atoms.push_back({&rows, {}, {variable}, std::move(sources)});
    bound_.insert(variable);
    supplies_.push_back({{}, {variable}});
  }

  /// `known`, and all that conditions and `supplies` can give from there.
  [[nodiscard]] VariableSet reachable_from(VariableSet known, std::span<const Supply> supplies = {}) const {
    for (std::optional<VariableSet> before; std::exchange(before, known) != known;) {
      database_.budget.work(waiting_.size() + supplies.size());
      for (const Condition& condition : waiting_) {
        if (condition.binds() && (condition.inputs - known).empty()) known.insert(condition.subject);
      }
      for (const auto& [needs, gives] : supplies) {
        if ((needs - known).empty()) known = known | gives;
      }
    }
    return known;
  }

  /// A loose path needs a bound end. If it has no constant end and nothing else binds one, this binds one to
  /// every node of the relations that the path steps along.
  void anchor_paths() {
    while (!loose_paths_.empty()) {
      database_.budget.work(loose_paths_.size());
      const auto is_anchored = [known = reachable_from(bound_)](const LoosePath& loose) {
        const VariableSet ends = variables_in(loose.ends);
        const auto is_constant = [](const Argument& end) { return std::holds_alternative<Term>(end); };
        return ends.empty() || ends - known != ends || std::ranges::any_of(loose.ends, is_constant);
      };
      auto next = std::ranges::find_if(loose_paths_, is_anchored);
      if (next == loose_paths_.end()) {
        next = loose_paths_.begin();
        add_list(variables_in(next->ends).take(), next->path->nodes(), next->path->sources());
      }
      bound_ = bound_ | variables_in(next->ends);
      loose_paths_.erase(next);
    }
  }

  /// Chooses the variables that the join binds: those of the atoms, and those that they are computed from,
  /// since a computed key has to be known before it can be looked up.
  void choose_joined() {
    for (const Atom& atom : clause_.atoms) clause_.joined = clause_.joined | variables_in(atom.arguments);
    for (std::size_t left = clause_.conditions.size(); left-- > 0;) {
      const Condition& later = clause_.conditions[left];
      if (later.binds() && clause_.joined.contains(later.subject))
        clause_.joined = clause_.joined | later.inputs;
    }
  }

  void order_conditions() {
    VariableSet bindable = bound_;
    for (const Condition& condition : waiting_) {
      if (condition.binds()) bindable.insert(condition.subject);
    }
    for (Condition& condition : waiting_) {
      if (condition.kind == Condition::Kind::absent) settle_absence(condition, bindable);
      if (condition.has_subject() && condition.is_negated) condition.inputs.insert(condition.subject);
    }
    std::vector<bool> is_placed(waiting_.size());
    for (std::size_t i = 0; i < waiting_.size();) {
      const Condition& condition = waiting_[i];
      database_.budget.work(1);
      if (is_placed[i] || !(condition.inputs - bound_).empty()) {
        ++i;
        continue;
      }
      is_placed[i] = true;
      clause_.conditions.push_back(condition);
      if (!condition.has_subject() || bound_.contains(condition.subject)) continue;
      bound_.insert(condition.subject);
      i = 0;
    }
    for (const Condition& condition : waiting_) expect_bound(condition.inputs);
  }

  /// Turns the variables of a negated atom that nothing else binds into wildcards.
  void settle_absence(Condition& absence, const VariableSet& bindable) const {
    std::vector<Argument>& arguments = absence.atom.arguments;
    const VariableSet all = variables_in(arguments);
    const VariableSet local = all - bindable;
    absence.inputs = all - local;
    if (absence.inputs.empty() && !all.empty())
      absence.expression.place.fail("'not' needs a variable that something else binds");
    for (VariableSet left = local; !left.empty();) {
      const Argument variable = left.take();
      if (std::ranges::count(arguments, variable) > 1) expect_bound({std::get<Variable>(variable)});
      std::ranges::replace(arguments, variable, Argument());
    }
  }

  void expect_searches_to_start() const {
    if (search_queries_.empty()) return;
    for (const SearchQuery& query : search_queries_) expect_bound(query.variables);
    const VariableSet listed = reachable_from({}, supplies_);
    for (const SearchQuery& query : search_queries_) {
      if (!(query.variables - listed).empty())
        query.place.fail(
            "the query of this search comes from a cycle of searches; something else has to bind it");
    }
  }

  void expect_bound(const VariableSet& variables) const {
    VariableSet unbound = variables - bound_;
    if (unbound.empty()) return;
    const Mention& mention = mentions_[static_cast<std::size_t>(unbound.take())];
    std::vector<std::string_view> names;
    for (const auto& [name, variable] : clause_.variables) {
      if (bound_.contains(variable)) names.push_back(name);
    }
    mention.place.fail("nothing binds ", quote(mention.name), suggestion(mention.name, names));
  }

  const std::vector<HeadColumn>& head_;
  Database& database_;
  Searchables* searchables_;

  Clause clause_;
  std::vector<Mention> mentions_;  ///< Where each variable is first named.
  VariableSet bound_;
  std::vector<Supply> supplies_;
  std::vector<SearchQuery> search_queries_;
  std::vector<LoosePath> loose_paths_;
  std::vector<Condition> waiting_;
};

}  // namespace

std::vector<Clause> clauses_of(const std::vector<HeadColumn>& head, const Goal& body, Database& database,
                               Searchables* searchables) {
  std::vector<Clause> clauses;
  for (const Conjunction& literals : alternatives_of(body, false, database.budget))
    clauses.push_back(ClauseBuilder(head, database, searchables).build(literals));
  return clauses;
}

}  // namespace bbg::ask
