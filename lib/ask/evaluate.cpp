#include "bbg/ask/evaluate.h"

#include <utility>

#include "bbg/ask/aggregation.h"
#include "bbg/ask/clause_run.h"
#include "bbg/ask/strata.h"
#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

/// The rows of all rules of one name. Those that a round finds are seen only by the next.
class Derived {
 public:
  Derived(const std::vector<HeadColumn>& head, Database& database)
      : all(head.size()), recent(head.size()), found_(head.size()), budget_(database.budget) {
    if (std::ranges::count(head, Aggregate::none, &HeadColumn::aggregate) < std::ssize(head))
      aggregation_.emplace(head, database);
  }

  void add(TermRow row) {
    if (aggregation_) return aggregation_->add(row);
    if (all.contains(row) || found_.contains(row)) return;
    // It is kept twice, hashed twice, and usually indexed.
    budget_.hold(4 * row.size_bytes() + 4 * sizeof(std::size_t));
    found_.insert(row);
  }

  /// Whether anything was new.
  bool end_round() {
    if (aggregation_) {
      TermTable best = aggregation_->rows(false);
      for (std::size_t i = 0; i < best.size(); ++i) {
        if (!all.contains(best[i])) found_.insert(best[i]);
      }
      all = std::move(best);
    }
    recent = std::exchange(found_, TermTable(all.width()));
    for (std::size_t i = 0; i < recent.size(); ++i) all.insert(recent[i]);
    return recent.size() > 0;
  }

  void finish() {
    if (aggregation_ && all.size() == 0) all = aggregation_->rows(true);
    recent = TermTable(all.width());
  }

  TermTable all;
  TermTable recent;

 private:
  TermTable found_;
  Budget& budget_;
  std::optional<Aggregation> aggregation_;
};

class Evaluation {
 public:
  explicit Evaluation(Database& database) : database_(database) {}

  /// Every rule is checked before any runs.
  const TermTable& run(const std::vector<Stratum>& strata) {
    for (const Stratum& stratum : strata) {
      for (const Rule* rule : stratum.rules) prepare(*rule);
    }
    for (const Stratum& stratum : strata) {
      for (const Rule* rule : stratum.rules) start(*rule);
      while (end_round(stratum) && stratum.is_recursive) {
        for (const Rule* rule : stratum.rules) extend(*rule);
      }
      for (const Rule* rule : stratum.rules) derived_.at(rule->name).finish();
    }
    return derived_.at(result_rule).all;
  }

 private:
  void prepare(const Rule& rule) {
    if (const auto* call = std::get_if<AlgorithmCall>(&rule.body))
      call->place.fail("there is no algorithm ", quote(call->name));
    derived_.try_emplace(rule.name, rule.head, database_);
    if (const auto* body = std::get_if<Goal>(&rule.body))
      clauses_[&rule] = clauses_of(rule.head, *body, database_);
  }

  void start(const Rule& rule) {
    for (const Clause& clause : clauses_[&rule]) match(rule, clause, nullptr);
    const auto* constants = std::get_if<ConstantRows>(&rule.body);
    if (constants == nullptr) return;
    std::vector<Term> row(rule.head.size());
    for (const Datum::List& values : *constants) {
      std::ranges::transform(values, row.begin(),
                             [this](const Datum& value) { return database_.term_of(value); });
      derived_.at(rule.name).add(row);
    }
  }

  /// A new match has to use a row that the last round found. Finished rules have none.
  void extend(const Rule& rule) {
    for (const Clause& clause : clauses_[&rule]) {
      for (const Atom& atom : clause.atoms) {
        if (atom.stored == nullptr && derived_.at(atom.rule).recent.size() > 0) match(rule, clause, &atom);
      }
    }
  }

  void match(const Rule& rule, const Clause& clause, const Atom* only_recent) {
    const auto rows_of = [&](const Atom& atom) -> Relation& {
      Derived& read = derived_.at(atom.rule);
      return &atom == only_recent ? read.recent : read.all;
    };
    run_clause(clause, database_, rows_of,
               [&target = derived_.at(rule.name)](TermRow row) { target.add(row); });
  }

  bool end_round(const Stratum& stratum) {
    std::map<std::string_view, Derived*> members;
    for (const Rule* rule : stratum.rules) members[rule->name] = &derived_.at(rule->name);
    bool has_grown = false;
    for (const auto& [name, member] : members) has_grown |= member->end_round();
    return has_grown;
  }

  Database& database_;
  std::map<std::string_view, Derived> derived_;
  std::map<const Rule*, std::vector<Clause>> clauses_;
};

void arrange(const Program& program, std::vector<Datum::List>& rows) {
  std::ranges::sort(rows, [&](const Datum::List& a, const Datum::List& b) {
    for (const auto& [column, descending] : program.order) {
      if (a[column] != b[column]) return (a[column] < b[column]) != descending;
    }
    return a < b;
  });
  rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(std::min(program.offset, rows.size())));
  rows.resize(std::min(rows.size(), program.limit.value_or(UINT64_MAX)));
}

}  // namespace

Result evaluate(const Program& program, Database& database) {
  const std::vector<Stratum> strata = stratify(program);
  Evaluation evaluation(database);
  const TermTable& table = evaluation.run(strata);

  Result result;
  std::ranges::transform(strata.back().rules.front()->head, std::back_inserter(result.columns),
                         &HeadColumn::title);
  result.rows.resize(table.size());
  for (std::size_t i = 0; i < table.size(); ++i) {
    for (const Term term : table[i])
      database.budget.hold(result.rows[i].emplace_back(database.value_of(term)).size());
  }
  arrange(program, result.rows);
  return result;
}

}  // namespace bbg::ask
