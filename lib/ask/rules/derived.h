// The rows of all rules of one name. Those that a round finds are seen only by the next. Internal.
#pragma once

#include "bbg/ask/rules/aggregation.h"

namespace bbg::ask {

class Derived {
 public:
  /// Both must outlive it.
  Derived(const std::vector<HeadColumn>& head, Database& database);

  /// Takes rows whose consequences have all been found. It has no aggregates.
  void start_from(const RowList& rows);

  void add(TermRow row);
  /// Whether anything was new.
  bool end_round();
  /// No more rounds follow.
  void finish();

  [[nodiscard]] RowList& all();
  /// What the last round found or improved.
  [[nodiscard]] RowList& recent() { return recent_; }

 private:
  Budget& budget_;
  std::optional<Aggregation> aggregation_;
  TermTable found_;               ///< In this round too.
  std::size_t settled_size_ = 0;  ///< How many of those came before this round.
  /// A copy of these. It catches up only when it is read, which is rare in a recursion.
  RowList settled_;
  RowList recent_;
};

}  // namespace bbg::ask
