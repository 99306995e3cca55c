// Runs the rules of a program against one database, a stratum at a time. Recursion is semi-naive: each round
// joins only from the rows that the round before added.
#pragma once

#include "bbg/ask/algorithms/algorithm.h"
#include "bbg/ask/clauses/clause_run.h"
#include "bbg/ask/evaluate.h"
#include "bbg/ask/rules/derived.h"
#include "bbg/ask/rules/strata.h"

namespace bbg::ask {

/// What the relation of an atom has gained.
struct Growth {
  enum class Kind {
    none,
    listed,
    unlisted,  ///< Its new rows cannot be told from the rest.
  };

  Kind kind = Kind::none;
  Relation* new_rows = nullptr;  ///< Set only if `kind` is `listed`.
};

class Evaluation {
 public:
  using GrowthOf = std::function<Growth(const Atom&)>;

  /// Checks every rule before any runs. Keeps references to `program` and `database`.
  Evaluation(const Program& program, Database& database, const Options& options);

  /// In the order of evaluation, so the result's stratum is last.
  [[nodiscard]] const std::vector<Stratum>& strata() const { return strata_; }
  [[nodiscard]] Derived& derived(std::string_view name) { return derived_.at(name); }
  [[nodiscard]] std::span<const Clause> clauses(const Rule& rule) { return prepared_.at(&rule).clauses; }

  /// Finds all rows of a stratum, once those before it are done.
  void run(const Stratum& stratum);
  /// Adds to a stratum only the rows that follow from the new rows that `growth_of` reports.
  void grow(const Stratum& stratum, const GrowthOf& growth_of);
  /// Finds, of the result's rows, only those among `wanted`.
  void run_result_for(RowList& wanted);

 private:
  struct Prepared {
    std::vector<Clause> clauses;  ///< For an algorithm, one for each input.
    std::unique_ptr<Algorithm> algorithm;
  };

  /// Leaves out some matches of a clause.
  struct Narrowing {
    const Atom* recent_atom = nullptr;  ///< This atom reads only `recent_rows`.
    Relation* recent_rows = nullptr;
    Relation* heads = nullptr;  ///< If set, only matches whose head is one of these rows are kept.
  };

  void prepare(const Rule& rule);
  void start(const Rule& rule, Relation* heads = nullptr);
  void run_algorithm(const Rule& rule);
  void extend(const Stratum& stratum, const GrowthOf& growth_of);
  void close(const Stratum& stratum);
  [[nodiscard]] MatchSink sink_of(const Rule& rule);
  void match(const Rule& rule, const Clause& clause, const Narrowing& narrowing, const MatchSink& emit);

  const Program& program_;
  Database& database_;
  Options options_;
  std::vector<Stratum> strata_;
  std::map<std::string_view, Derived> derived_;
  std::map<const Rule*, Prepared> prepared_;
  bool has_enough_ = false;
};

}  // namespace bbg::ask
