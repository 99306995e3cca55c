#include "bbg/sources/lattice/entry_table.h"

#include "bbg/base/text.h"
#include "bbg/sources/lattice/triple_index.h"

namespace bbg::lattice {
namespace {

/// Spreadsheets pad rows with empty cells, which do not count.
std::size_t width_of(Cells cells) {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

TableStart table_start_in(const TextInput& input, const TableOptions& options) {
  const std::string separators = options.separator            ? std::string(1, *options.separator)
                                 : input.extension() == "tsv" ? "\t"
                                                              : std::string(usual_separators);
  const auto fits = [](Cells cells) { return width_of(cells) == 2 || width_of(cells) == 3; };
  std::optional<TableStart> start =
      find_table_start(input, separators, options.has_header ? max_title_rows : 0, fits);
  if (!start) {
    input.fail_at(
        0,
        "expected a first row of two cells, a word and its value, or of three, a triple; a cell that "
        "starts with a quote must end with one");
  }
  return std::move(*start);
}

}  // namespace

EntryTable::EntryTable(const TextInput& input, const TableOptions& options, Reporter& reporter)
    : input_(input),
      reporter_(reporter),
      has_header_(options.has_header),
      start_(table_start_in(input, options)) {
  warn_of_titles(input, start_, reporter);
  RowReader reader = first_row();
  width_ = width_of(reader.cells());
  for (bool more = !has_header_ || reader.next(); more; more = reader.next()) {
    if (reader.cells().size() < width_ || width_of(reader.cells()) > width_) {
      input.fail_at(reader.offset(), "this row has ", counted(width_of(reader.cells()), "cell"),
                    " and the first has ", width_, "; put a cell in quotes if it holds ",
                    quote({&start_.separator, 1}));
    }
    ++rows_;
  }
}

RowReader EntryTable::first_row() const {
  RowReader reader(input_, start_.separator, start_.offset);
  std::ignore = reader.next();
  return reader;
}

std::uint64_t EntryTable::add_to(Lattice& lattice, Branch branch) const {
  const std::uint64_t before = lattice.statistics().all_entries();
  TripleIndex triples(lattice);
  RowReader reader = first_row();
  std::uint64_t done = 0;
  for (bool more = !has_header_ || reader.next(); more; more = reader.next()) {
    const Cells cells = reader.cells();
    if (holds_triples()) {
      triples.add(cells[0], cells[1], cells[2]);
    } else {
      lattice.put(branch, hash_key(cells[0]), {cells[1]});
    }
    if (++done % items_between_reports == 0) reporter_.progress("Adding entries", done, rows_);
  }
  return (lattice.statistics().all_entries() - before) / (holds_triples() ? 3 : 1);
}

}  // namespace bbg::lattice
