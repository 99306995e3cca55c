// Folds the matches of a rule into a row for each group. No result depends on the order that they come in.
// Internal.
#pragma once

#include "bbg/ask/join/term_table.h"
#include "bbg/ask/syntax/program.h"
#include "bbg/base/int128.h"

namespace bbg::ask {

class Aggregation {
 public:
  /// Both must outlive it.
  Aggregation(const std::vector<HeadColumn>& head, Database& database);

  /// Throws `invalid_input` for a value that its aggregate does not take.
  void add(TermRow match);

  /// Takes in the matches so far, and appends the rows that they changed to `changed`.
  void settle(RowList& changed);
  /// With no key and no match there is still a row, which this adds.
  void finish();

  /// As they were last settled.
  [[nodiscard]] RowList& rows();

 private:
  struct Tally {
    std::int64_t count = 0;
    Int128 integers = 0;
    std::vector<Term> terms;  ///< What has to be kept: for a sum its floats, and for min and max the best.
  };

  void add(const HeadColumn& column, Term term, Tally& tally);
  [[nodiscard]] Datum result_of(const HeadColumn& column, const Tally& tally);

  const std::vector<HeadColumn>& head_;
  Database& database_;
  std::vector<Term> key_;
  TermTable groups_;
  std::vector<Tally> tallies_;        ///< For each group, one for each aggregate.
  std::vector<std::size_t> touched_;  ///< The groups with a match that is not settled.
  std::vector<bool> is_touched_;
  std::vector<Term> settled_;  ///< A row for each group.
  RowList rows_;               ///< Those, copied only when they are read, since most rounds change a few.
  bool are_rows_stale_ = false;
};

}  // namespace bbg::ask
