// A relation whose rows are in memory, and may repeat. It builds a sorted index for an order of columns the
// first time that a join needs it.
#pragma once

#include <cassert>

#include "bbg/ask/database.h"
#include "bbg/ask/join/row_index.h"

namespace bbg::ask {

class RowList final : public Relation {
 public:
  explicit RowList(std::size_t width) : width_(width) {}

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] TermRow operator[](std::size_t number) const {
    return TermRow(cells_).subspan(number * width_, width_);
  }

  void reserve(std::size_t rows) { cells_.reserve(rows * width_); }
  void append(TermRow row) {
    assert(row.size() == width_);
    if (!indexes_.empty() || size_ == UINT32_MAX - 1) prepare_to_grow();
    for (const Term term : row) cells_.push_back(term);
    ++size_;
  }
  void clear();

  [[nodiscard]] AnyConstraint<Term> matching(std::vector<Argument> arguments, Budget& budget) override;
  [[nodiscard]] bool is_in_memory() const override { return true; }

 private:
  class Match;

  void prepare_to_grow();
  [[nodiscard]] const RowIndex& index_on(const std::vector<std::size_t>& columns, Budget& budget);

  std::size_t width_;
  std::size_t size_ = 0;
  LargeVector<Term> cells_;
  std::map<std::vector<std::size_t>, RowIndex> indexes_;
  std::uint64_t most_index_bytes_ = 0;  ///< The peak so far, so rebuilt indexes are not charged twice.
};

}  // namespace bbg::ask
