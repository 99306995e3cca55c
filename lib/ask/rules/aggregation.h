// Computes aggregates such as `count(x)`: folds a rule's matches into a row for each group. No result depends
// on the order of the matches.
#pragma once

#include "bbg/ask/join/term_table.h"
#include "bbg/ask/syntax/program.h"
#include "bbg/base/int128.h"

namespace bbg::ask {

class Aggregation {
 public:
  /// Keeps references to `head` and `database`.
  Aggregation(const std::vector<HeadColumn>& head, Database& database);

  /// Throws `invalid_input` for a value that its aggregate does not take.
  void add(TermRow match);

  /// Updates the rows with the matches added so far, and appends those that changed to `changed`.
  void settle(RowList& changed);
  /// Adds the row that a head of only aggregates has even with no match, such as a count of 0.
  void finish();

  /// The row of each group, as of the last `settle` or `finish`.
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
  RowList rows_;               ///< `settled_`, copied only when read, since most rounds change few rows.
  bool are_rows_stale_ = false;
};

}  // namespace bbg::ask
