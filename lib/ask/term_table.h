// A set of rows in memory.
#pragma once

#include "bbg/ask/row_list.h"

namespace bbg::ask {

class TermTable {
 public:
  explicit TermTable(std::size_t width) : rows_(width), slots_(16, 0) {}

  [[nodiscard]] std::size_t width() const { return rows_.width(); }
  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// Rows are numbered in the order that they came.
  [[nodiscard]] TermRow operator[](std::size_t number) const { return rows_[number]; }

  [[nodiscard]] bool contains(TermRow row) const { return slots_[slot_of(row)] != 0; }
  /// Returns the row's number, which is below the old size if it was already there.
  std::size_t insert(TermRow row);

  /// About what one more row takes.
  [[nodiscard]] std::size_t row_bytes() const { return (2 * width() + 4) * sizeof(Term); }

 private:
  [[nodiscard]] std::size_t slot_of(TermRow row) const;

  RowList rows_;
  LargeVector<std::uint32_t> slots_;  ///< A hash table of row numbers plus 1.
};

}  // namespace bbg::ask
