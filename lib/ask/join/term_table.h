// A set of rows in memory.
#pragma once

#include "bbg/ask/join/row_list.h"

namespace bbg::ask {

class TermTable {
 public:
  explicit TermTable(std::size_t width) : rows_(width), slots_(16, Slot()) {}

  [[nodiscard]] std::size_t width() const { return rows_.width(); }
  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// Rows are numbered in the order that they came.
  [[nodiscard]] TermRow operator[](std::size_t number) const { return rows_[number]; }

  [[nodiscard]] bool contains(TermRow row) const { return slots_[search(row).slot].row != 0; }
  /// Returns the row's number, which is below the old size if it was already there.
  std::size_t insert(TermRow row);

  /// About what one more row takes.
  [[nodiscard]] std::uint64_t row_bytes() const { return (2 * width() + 6) * term_bytes; }

 private:
  struct Slot {
    std::uint32_t row;   ///< From 1, or 0 if it is empty.
    std::uint32_t mark;  ///< The row's one term, or a part of its hash. It saves looking at most rows.
  };
  struct Search {
    std::size_t slot;  ///< That has the row, or would take it.
    std::uint32_t mark;
  };

  [[nodiscard]] Search search(TermRow row) const;

  RowList rows_;
  LargeVector<Slot> slots_;
};

}  // namespace bbg::ask
