// A set of rows in memory. It sorts an index for each order of columns that a join asks for, when it first
// does.
#pragma once

#include "bbg/ask/database.h"

namespace bbg::ask {

using TermRow = std::span<const Term>;

class TermTable final : public Relation {
 public:
  explicit TermTable(std::size_t width) : width_(width), slots_(16, 0) {}

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  /// Rows are numbered in the order that they came.
  [[nodiscard]] TermRow operator[](std::size_t number) const {
    return TermRow(cells_).subspan(number * width_, width_);
  }

  [[nodiscard]] bool contains(TermRow row) const { return slots_[slot_of(row)] != 0; }
  /// Returns the row's number, which is below the old size if it was already there.
  std::size_t insert(TermRow row);

  [[nodiscard]] AnyConstraint<Term> matching(std::vector<Argument> arguments) override;

 private:
  class Match;
  /// The distinct rows of some columns, in order, a column at a time.
  using Index = std::vector<std::vector<Term>>;

  [[nodiscard]] std::size_t slot_of(TermRow row) const;
  [[nodiscard]] const Index& index_on(const std::vector<std::size_t>& columns);

  std::size_t width_;
  std::size_t size_ = 0;
  std::vector<Term> cells_;
  std::vector<std::size_t> slots_;  ///< A hash table of row numbers plus 1.
  std::map<std::vector<std::size_t>, Index> indexes_;
};

}  // namespace bbg::ask
