// A hash set of rows of terms, which numbers them in the order of insertion.
#pragma once

#include "bbg/ask/join/row_list.h"

namespace bbg::ask {

class TermTable {
 public:
  explicit TermTable(std::size_t width) : rows_(width), slots_(16, Slot()) {}

  [[nodiscard]] std::size_t width() const { return rows_.width(); }
  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// The row with this number, as `insert` returned it.
  [[nodiscard]] TermRow operator[](std::size_t number) const { return rows_[number]; }

  [[nodiscard]] bool contains(TermRow row) const { return slots_[search(row).slot].row != 0; }
  /// Returns the row's number, which is below the old size if it was already there.
  std::size_t insert(TermRow row);

  /// The memory to charge for one more row.
  [[nodiscard]] std::uint64_t row_bytes() const { return (2 * width() + 6) * term_bytes; }

 private:
  struct Slot {
    std::uint32_t row;   ///< The row's number plus 1, or 0 if the slot is empty.
    std::uint32_t mark;  ///< The row's one term, or a part of its hash. It saves looking at most rows.
  };
  struct Search {
    std::size_t slot;  ///< The slot that has the row, or would take it.
    std::uint32_t mark;
  };

  [[nodiscard]] Search search(TermRow row) const;

  RowList rows_;
  LargeVector<Slot> slots_;
};

}  // namespace bbg::ask
