// The rules of a program against one database: a stratum at a time, with recursion evaluated semi-naively.
// Internal.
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
  Relation* new_rows = nullptr;  ///< If they are listed.
};

class Evaluation {
 public:
  using GrowthOf = std::function<Growth(const Atom&)>;

  /// Checks every rule before any runs. The program and the database must outlive it.
  Evaluation(const Program& program, Database& database, const Options& options);

  /// The result's is the last.
  [[nodiscard]] const std::vector<Stratum>& strata() const { return strata_; }
  [[nodiscard]] Derived& derived(std::string_view name) { return derived_.at(name); }
  [[nodiscard]] std::span<const Clause> clauses(const Rule& rule) { return prepared_.at(&rule).clauses; }

  /// Finds all rows of a stratum, once those before it are done.
  void run(const Stratum& stratum);
  /// Adds to its rows only those that follow from new ones.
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
    const Atom* recent_atom = nullptr;  ///< It reads only `recent_rows`.
    Relation* recent_rows = nullptr;
    Relation* heads = nullptr;  ///< As for `run_clause`.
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
