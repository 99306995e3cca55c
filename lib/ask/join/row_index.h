// An index of a RowList: the distinct rows of some columns, sorted and kept a column at a time, as a trie in
// flat arrays. It is installed only because row_list.h includes it.
#pragma once

#include <algorithm>
#include <span>

#include "bbg/ask/dictionary.h"
#include "bbg/base/memory.h"

namespace bbg::ask {

using TermRow = std::span<const Term>;

class RowIndex {
 public:
  /// `cells` holds fewer than 2^32 rows of `width` terms. `columns` lists the ones to index, at least one.
  RowIndex(std::span<const Term> cells, std::size_t width, std::span<const std::size_t> columns);

  /// What the last column holds, ascending, in the rows whose other columns are `key`.
  [[nodiscard]] TermRow last_column(TermRow key) const {
    if (key.empty()) return columns_.front();
    TermRow run = first_column(key.front());
    for (std::size_t i = 1;; ++i) {
      run = TermRow(columns_[i])
                .subspan(static_cast<std::size_t>(run.data() - columns_[i - 1].data()), run.size());
      if (i == key.size()) return run;
      run = std::ranges::equal_range(run, key[i]);
    }
  }

  /// The run of `term` in the first column.
  [[nodiscard]] TermRow first_column(Term term) const {
    const std::size_t bucket = bucket_of(term);
    if (bucket + 1 >= starts_.size()) return TermRow(columns_.front()).first(0);
    const TermRow run =
        TermRow(columns_.front()).subspan(starts_[bucket], starts_[bucket + 1] - starts_[bucket]);
    return shift_ == 0 ? run : TermRow(std::ranges::equal_range(run, term));
  }

  [[nodiscard]] std::uint64_t bytes() const {
    return (columns_.size() * columns_.front().size() + starts_.size()) * term_bytes;
  }

 private:
  [[nodiscard]] std::size_t bucket_of(Term term) const { return std::size_t{number_of(term)} >> shift_; }

  void mark_values(std::span<const Term> cells, std::size_t width, std::size_t column);
  void sort_rows(std::span<const Term> cells, std::size_t width, std::span<const std::size_t> columns);

  std::vector<LargeVector<Term>> columns_;
  /// Where each bucket of the first column starts. Terms are dense, so in a large table each term has a
  /// bucket of its own.
  LargeVector<std::uint32_t> starts_;
  unsigned shift_ = 0;
};

}  // namespace bbg::ask
