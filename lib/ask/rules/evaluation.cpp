#include "bbg/ask/rules/evaluation.h"

#include "bbg/ask/algorithms/algorithm_input.h"

namespace bbg::ask {

Evaluation::Evaluation(const Program& program, Database& database, const Options& options)
    : program_(program), database_(database), options_(options), strata_(stratify(program)) {
  for (const Stratum& stratum : strata_) {
    for (const Rule* rule : stratum.rules) prepare(*rule);
  }
}

void Evaluation::prepare(const Rule& rule) {
  derived_.try_emplace(rule.name, rule.head, database_);
  Prepared& prepared = prepared_[&rule];
  if (const auto* body = std::get_if<Goal>(&rule.body))
    prepared.clauses = clauses_of(rule.head, *body, database_, options_.searchables);
  const auto* call = std::get_if<AlgorithmCall>(&rule.body);
  if (call == nullptr) return;
  prepared.algorithm = Algorithm::called_by(*call, rule.head.size());
  for (std::size_t i = 0; i < call->inputs.size(); ++i)
    prepared.clauses.push_back(
        input_clause(call->inputs[i], prepared.algorithm->columns_used(i), program_, database_));
}

void Evaluation::run(const Stratum& stratum) {
  for (const Rule* rule : stratum.rules) start(*rule);
  close(stratum);
}

void Evaluation::grow(const Stratum& stratum, const GrowthOf& growth_of) {
  extend(stratum, growth_of);
  close(stratum);
}

void Evaluation::run_result_for(RowList& wanted) {
  for (const Rule* rule : strata_.back().rules) start(*rule, &wanted);
  close(strata_.back());
}

void Evaluation::start(const Rule& rule, Relation* heads) {
  if (std::holds_alternative<AlgorithmCall>(rule.body)) return run_algorithm(rule);
  for (const Clause& clause : clauses(rule)) match(rule, clause, {.heads = heads}, sink_of(rule));
  const auto* constants = std::get_if<ConstantRows>(&rule.body);
  if (constants == nullptr) return;
  std::vector<Term> row(rule.head.size());
  for (const Datum::List& values : *constants) {
    std::ranges::transform(values, row.begin(),
                           [this](const Datum& value) { return database_.term_of(value); });
    derived(rule.name).add(row);
  }
}

void Evaluation::run_algorithm(const Rule& rule) {
  std::vector<TermTable> inputs;
  for (const Clause& clause : clauses(rule)) {
    TermTable& input = inputs.emplace_back(clause.head.size());
    match(rule, clause, {}, [&](TermRow row) {
      database_.budget.hold(input.row_bytes());
      input.insert(row);
      return true;
    });
  }
  const TermTable output = prepared_.at(&rule).algorithm->run(inputs, database_);
  Derived& target = derived(rule.name);
  for (std::size_t i = 0; i < output.size(); ++i) target.add(output[i]);
}

/// Runs each clause once for each atom that has grown, since a new match has to use a new row of at least
/// one.
void Evaluation::extend(const Stratum& stratum, const GrowthOf& growth_of) {
  database_.budget.work(4 * stratum.rules.size());
  for (const Rule* rule : stratum.rules) {
    for (const Clause& clause : clauses(*rule)) {
      database_.budget.work(1 + clause.atoms.size());
      for (const Atom& atom : clause.atoms) {
        const Growth growth = growth_of(atom);
        if (growth.kind == Growth::Kind::unlisted) {
          match(*rule, clause, {}, sink_of(*rule));
          break;
        }
        if (growth.kind == Growth::Kind::listed)
          match(*rule, clause, {&atom, growth.new_rows}, sink_of(*rule));
      }
    }
  }
}

/// Runs rounds until one finds nothing.
void Evaluation::close(const Stratum& stratum) {
  std::map<std::string_view, Derived*> members;
  for (const Rule* rule : stratum.rules) members[rule->name] = &derived(rule->name);
  const auto end_round = [&] {
    bool has_grown = false;
    for (const auto& [name, member] : members) has_grown |= member->end_round();
    return has_grown;
  };
  while (end_round() && stratum.is_recursive) {
    // Finished rules have no recent rows.
    extend(stratum, [this](const Atom& atom) -> Growth {
      if (!atom.is_rule() || derived(atom.name).recent().size() == 0) return {};
      return {Growth::Kind::listed, &derived(atom.name).recent()};
    });
  }
  for (const auto& [name, member] : members) member->finish();
}

MatchSink Evaluation::sink_of(const Rule& rule) {
  const bool is_enough = options_.any_row_will_do && rule.name == result_rule && program_.offset == 0 &&
                         !has_aggregates(rule.head);
  return [this, is_enough, &target = derived(rule.name)](TermRow row) {
    target.add(row);
    has_enough_ = is_enough;
    return !is_enough;
  };
}

void Evaluation::match(const Rule& rule, const Clause& clause, const Narrowing& narrowing,
                       const MatchSink& emit) {
  if (has_enough_) return;
  const Atom* const recent_atom = narrowing.recent_atom;
  const JoinSite site{
      static_cast<std::size_t>(&rule - program_.rules.data()),
      static_cast<std::size_t>(&clause - clauses(rule).data()),
      recent_atom == nullptr ? 0 : static_cast<std::size_t>(recent_atom - clause.atoms.data()) + 1};
  JoinSteering steering{options_.plan == nullptr ? nullptr : &options_.plan->joins[site],
                        options_.extends_plan};
  if (options_.explanation != nullptr) {
    const JoinCounts none{rule.name, rule.place, recent_atom == nullptr ? "" : recent_atom->name,
                          clause.names};
    steering.counts = &options_.explanation->try_emplace(site, none).first->second;
    ++steering.counts->runs;
  }
  const auto rows_of = [&](const Atom& atom) -> Relation& {
    if (&atom == recent_atom) return *narrowing.recent_rows;
    return atom.is_rule() ? derived(atom.name).all() : *atom.rows;
  };
  run_clause(clause, database_, rows_of, steering, emit, narrowing.heads);
}

}  // namespace bbg::ask
