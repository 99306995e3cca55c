// The rows derived so far by all rules of one name. Recursion runs in rounds, and rows that one round adds
// are seen only by the next.
#pragma once

#include "bbg/ask/rules/aggregation.h"

namespace bbg::ask {

class Derived {
 public:
  /// Keeps references to `head` and `database`.
  Derived(const std::vector<HeadColumn>& head, Database& database);

  /// Starts with rows whose consequences have all been found, so they never count as recent. The head must
  /// have no aggregates.
  void start_from(const RowList& rows);

  void add(TermRow row);
  /// Makes this round's rows visible, and returns whether any was new or improved.
  bool end_round();
  /// Call this after the last round.
  void finish();

  [[nodiscard]] RowList& all();
  /// What the last round found or improved.
  [[nodiscard]] RowList& recent() { return recent_; }

 private:
  Budget& budget_;
  std::optional<Aggregation> aggregation_;
  TermTable found_;               ///< All rows, including this round's.
  std::size_t settled_size_ = 0;  ///< How many rows of `found_` came before this round.
  /// A copy of the first `settled_size_` rows of `found_`. It catches up only when it is read, which is rare
  /// in a recursion.
  RowList settled_;
  RowList recent_;
};

}  // namespace bbg::ask
