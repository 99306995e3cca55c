// Entries for a lattice from CSV or TSV: two columns are a word and its value, and three are a triple.
#pragma once

#include "bbg/formats/tables/table_start.h"
#include "bbg/sources/lattice/lattice.h"

namespace bbg::lattice {

struct TableOptions {
  std::optional<char> separator;
  bool has_header = false;
};

class EntryTable {
 public:
  /// Checks every row, and throws `invalid_input`. `input` must outlive it.
  EntryTable(const TextInput& input, const TableOptions& options, Reporter& reporter);

  [[nodiscard]] bool holds_triples() const { return width_ == 3; }
  [[nodiscard]] std::uint64_t rows() const { return rows_; }

  /// Words go into `branch`, and the last value of each stands. Returns how many words or triples were new.
  std::uint64_t add_to(Lattice& lattice, Branch branch) const;

 private:
  [[nodiscard]] RowReader first_row() const;

  const TextInput& input_;
  Reporter& reporter_;
  bool has_header_;
  TableStart start_;
  std::size_t width_ = 0;
  std::uint64_t rows_ = 0;
};

}  // namespace bbg::lattice
