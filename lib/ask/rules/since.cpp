// New answers by delta evaluation. The rules below the result are evaluated on the old database, and then
// grown from the new rows. The result's own rules are run only from new rows, and then on the old database
// only for the answers that this gave.
#include "bbg/ask/rules/arrange.h"
#include "bbg/ask/rules/evaluation.h"

namespace bbg::ask {
namespace {

[[noreturn]] void refuse(const Place& place, std::string_view cause) {
  place.fail("only a monotonic query has new answers, and with ", cause,
             " more data can take an answer away");
}

void check_monotonic(const Program& program, Evaluation& evaluation) {
  if (program.limit || program.offset > 0) refuse(program.result().place, "':limit' or ':offset'");
  for (const Stratum& stratum : evaluation.strata()) {
    for (const Rule* rule : stratum.rules) {
      if (const auto* call = std::get_if<AlgorithmCall>(&rule->body)) refuse(call->place, "an algorithm");
      if (has_aggregates(rule->head)) refuse(rule->place, "an aggregate");
      for (const Clause& clause : evaluation.clauses(*rule)) {
        const auto absence = std::ranges::find(clause.conditions, Condition::Kind::absent, &Condition::kind);
        if (absence != clause.conditions.end()) refuse(absence->expression.place, "'not'");
      }
    }
  }
}

class Since {
 public:
  Since(Evaluation& before, Evaluation& after, const std::function<Change(const Projection&)>& change_of)
      : before_(before), after_(after), change_of_(change_of) {}

  RowList new_answers(Budget& budget) {
    for (std::size_t i = 0; i + 1 < after_.strata().size(); ++i)
      advance(before_.strata()[i], after_.strata()[i], budget);
    after_.grow(after_.strata().back(), [this](const Atom& atom) { return growth_of(atom); });
    RowList& candidates = after_.derived(result_rule).all();
    before_.run_result_for(candidates);
    return Change::between(before_.derived(result_rule).all(), candidates, budget).added;
  }

 private:
  void advance(const Stratum& old_stratum, const Stratum& stratum, Budget& budget) {
    before_.run(old_stratum);
    std::set<std::string_view> names;
    for (const Rule* rule : stratum.rules) names.insert(rule->name);
    // A row that is gone may have been the only reason for any number of others.
    if (has_lost_rows(stratum)) {
      after_.run(stratum);
    } else {
      for (const std::string_view name : names) after_.derived(name).start_from(before_.derived(name).all());
      after_.grow(stratum, [this](const Atom& atom) { return growth_of(atom); });
    }
    for (const std::string_view name : names)
      rules_.emplace(name, Change::between(before_.derived(name).all(), after_.derived(name).all(), budget));
  }

  Change& stored_change(const Projection& projection) {
    const auto known = stored_.find(projection);
    return known != stored_.end() ? known->second
                                  : stored_.emplace(projection, change_of_(projection)).first->second;
  }

  /// The changes to the relations that `atom` reads. Empty for a rule of the stratum that is being evaluated.
  std::vector<Change*> changes_under(const Atom& atom) {
    std::vector<Change*> changes;
    changes.reserve(atom.sources.size());
    for (const Projection& source : atom.sources) changes.push_back(&stored_change(source));
    if (const auto rule = rules_.find(atom.name); atom.is_rule() && rule != rules_.end())
      changes.push_back(&rule->second);
    return changes;
  }

  bool has_lost_rows(const Stratum& stratum) {
    for (const Rule* rule : stratum.rules) {
      for (const Clause& clause : after_.clauses(*rule)) {
        for (const Atom& atom : clause.atoms) {
          if (std::ranges::any_of(changes_under(atom), &Change::has_lost_rows)) return true;
        }
      }
    }
    return false;
  }

  Growth growth_of(const Atom& atom) {
    for (Change* change : changes_under(atom)) {
      if (change->added.size() == 0) continue;
      // The new pairs of a path are not the new rows of its steps.
      if (!atom.is_rule() && !atom.is_stored()) return {Growth::Kind::unlisted};
      return {Growth::Kind::listed, &change->added};
    }
    return {};
  }

  Evaluation& before_;
  Evaluation& after_;
  const std::function<Change(const Projection&)>& change_of_;
  std::map<Projection, Change> stored_;
  std::map<std::string_view, Change> rules_;
};

}  // namespace

Change Change::between(const RowList& before, const RowList& after, Budget& budget) {
  TermTable all(after.width());
  budget.work(before.size() + after.size());
  budget.hold((before.size() + after.size()) * all.row_bytes());
  for (std::size_t i = 0; i < before.size(); ++i) all.insert(before[i]);
  std::vector<bool> is_kept(all.size());
  Change change{RowList(after.width())};
  for (std::size_t i = 0; i < after.size(); ++i) {
    const std::size_t known = all.size();
    const std::size_t number = all.insert(after[i]);
    if (number == known) change.added.append(after[i]);
    if (number < is_kept.size()) is_kept[number] = true;
  }
  change.has_lost_rows = std::find(is_kept.begin(), is_kept.end(), false) != is_kept.end();
  return change;
}

Result evaluate_since(const Program& program, Database& before, Database& after,
                      const std::function<Change(const Projection&)>& change_of, Explanation* explanation) {
  Evaluation now(program, after, {.explanation = explanation});
  check_monotonic(program, now);
  Evaluation then(program, before, {.explanation = explanation});
  return arrange(program, Since(then, now, change_of).new_answers(after.budget), after);
}

}  // namespace bbg::ask
