// Links from rows of cells: CSV, TSV and edge lists.
#include <algorithm>

#include "bbg/base/text.h"
#include "bbg/formats/links/link_columns.h"
#include "bbg/formats/links/link_sources.h"
#include "bbg/formats/tables/table_start.h"

namespace bbg {
namespace {

/// Where an edge list goes on below any comments in the style of KONECT, which start with a lone '%'.
std::size_t after_percent_comments(const TextInput& input) {
  for (RowReader lines(input, RowReader::white_space); lines.next();) {
    if (lines.cells().front() != "%") return lines.offset();
  }
  return input.text().size();
}

/// Whether tabs separate some of the words in a row of an edge list, and only spaces others.
bool mixes_tabs_and_spaces(Cells words) {
  std::size_t tabs = 0;
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::string_view gap(words[i - 1].data() + words[i - 1].size(), words[i].data());
    if (std::ranges::count(gap, '\t') > 0) ++tabs;
  }
  return tabs > 0 && tabs + 1 < words.size();
}

bool looks_like_csv_cell(std::string_view word) {
  return word.starts_with('"') || word.ends_with(',') || word.ends_with(';');
}

class TableLinks : LinkReading {
 public:
  explicit TableLinks(const LinkReading& reading) : LinkReading(reading) {}

  void read() {
    RowReader rows = start();
    for (std::size_t count = 0; rows.next(); ++count) {
      if (count % items_between_reports == 0)
        reporter.progress("Reading links", rows.offset(), input.text().size());
      if (rows.separator() == RowReader::white_space) check_edge(rows, count);
      check_row(rows);
      const bool amount_left_out =
          input.blame(rows.offset(), [&] { return add_link_row(rows.cells(), columns_, links); });
      if (amount_left_out && !header_.empty()) warn_once(warned_amount_, rows, "an empty amount counts as 1");
    }
  }

 private:
  /// A reader whose next row is the first link.
  RowReader start() {
    if (format == LinkFormat::edges) return start_edge_list();
    std::optional<TableStart> table =
        find_table(separators_to_try(options.separator, format == LinkFormat::tsv));
    // A .tsv file may use another separator.
    if (!table && format == LinkFormat::tsv && !options.format && !options.separator)
      table = find_table(usual_separators);
    if (table) {
      RowReader rows(input, table->separator, table->offset);
      options.has_header ? take_header(rows, *table) : take_positions(table->offset);
      return rows;
    }

    RowReader rows(input, first_line_separator());
    if (rows.separator() == RowReader::white_space) return start_edge_list();
    if (!options.has_header) {
      take_positions(0);
    } else if (rows.next()) {
      try {
        columns_ = LinkColumns::by_header(rows.cells(), options);
      } catch (const Error& error) {
        input.fail_at(rows.offset(), error.what(), ", or pass --no-header if this row is a link");
      }
    }
    return rows;
  }

  [[nodiscard]] std::optional<TableStart> find_table(std::string_view separators) const {
    if (!options.has_header) {
      const LinkColumns columns = input.blame(0, [&] { return LinkColumns::by_position(options); });
      return find_table_start(input, separators, 0, [&](Cells row) {
        return row.size() > std::max(columns.from, columns.to) &&
               (format || !(row.front().starts_with('#') || row.front().starts_with("% ")));
      });
    }
    // Numbered columns fit any row that is wide enough, a title too, so the usual names are tried first.
    const auto is_header = [&](Cells row) {
      const auto filled = std::ranges::count_if(row, [](std::string_view cell) { return !cell.empty(); });
      return filled > 1 && LinkColumns::has_ends(row, options);
    };
    auto usual = find_table_start(input, separators, max_title_rows, [&](Cells row) {
      return is_header(row) && LinkColumns::has_ends(row, {});
    });
    if (usual || (!options.from && !options.to) || first_line_is_edge()) return usual;
    return find_table_start(input, separators, max_title_rows, is_header);
  }

  /// Numbered columns in a file of unknown format: it has a header only if it is not an edge list.
  [[nodiscard]] bool first_line_is_edge() const {
    return !names_a_column(options) && first_line_separator() == RowReader::white_space;
  }

  /// Guesses the separator when no row fits as a header, so that at least the error message is useful.
  [[nodiscard]] char first_line_separator() const {
    if (options.separator) return *options.separator;
    if (format == LinkFormat::tsv) return '\t';
    RowReader lines(input, RowReader::white_space, after_percent_comments(input));
    const std::string line = lines.next() ? join(lines.cells(), " ") : "";
    const std::size_t found = line.find_first_of(",;|");
    if (found != std::string::npos) return line[found];
    if (!format) return RowReader::white_space;
    return input.text().substr(lines.offset(), line.size()).find('\t') == std::string_view::npos ? ',' : '\t';
  }

  RowReader start_edge_list() {
    const std::size_t offset = after_percent_comments(input);
    warn_of_comments_like_links(offset);
    RowReader rows(input, RowReader::white_space, offset);
    if (options.has_header && rows.next() &&
        (names_a_column(options) || LinkColumns::has_ends(rows.cells(), {}))) {
      RowReader from_header(input, RowReader::white_space, rows.offset());
      take_header(from_header, {RowReader::white_space, rows.offset()});
      return from_header;
    }
    take_positions(rows.offset());
    return {input, RowReader::white_space, offset};
  }

  void warn_of_comments_like_links(std::size_t end) {
    for (RowReader lines(input, RowReader::white_space); lines.next() && lines.offset() < end;) {
      if (lines.cells().size() != 2) continue;
      return reporter.warn(concat(input.place(lines.offset()),
                                  ": this row is read as a comment; write 'text:%' if it is a link"));
    }
  }

  void take_header(RowReader& rows, const TableStart& table) {
    if (rows.next()) header_.assign(rows.cells().begin(), rows.cells().end());
    columns_ = input.blame(table.offset, [&] { return LinkColumns::by_header(rows.cells(), options); });
    width_ = header_.size();
    if (std::ranges::any_of(table.titles, [this](const auto& title) { return could_be_link(title); })) {
      input.fail_at(table.offset, "this looks like the header, but a row above it could be a link; ",
                    "move that row below the header, or delete it");
    }
    warn_of_titles(input, table, reporter);
    if (const auto warning = overlooked_column(rows.cells(), columns_))
      reporter.warn(concat(input.place(table.offset), ": ", *warning));
  }

  void take_positions(std::size_t offset) {
    columns_ = input.blame(offset, [&] { return LinkColumns::by_position(options); });
    if (columns_.valence != LinkColumns::none && !options.valence) width_ = columns_.valence + 1;
  }

  [[nodiscard]] bool could_be_link(const std::vector<std::string>& title) const {
    if (title.size() != width_ || title.front().starts_with('#')) return false;
    try {
      SignalBuilder scratch;
      add_link_row(std::vector<std::string_view>(title.begin(), title.end()), columns_, scratch);
      return true;
    } catch (const Error&) {
      return false;
    }
  }

  /// Any words make a link in an edge list, so this looks for signs that the file is something else.
  void check_edge(const RowReader& rows, std::size_t rows_before) {
    const Cells words = rows.cells();
    if (!format && mixes_tabs_and_spaces(words)) {
      input.fail_at(rows.offset(),
                    "cells could be separated by tabs alone, or by spaces too; choose with --format tsv or "
                    "--format edges");
    }
    if (rows_before > max_title_rows) return;
    if (words.size() == 1 && words.front().find_first_of(",;|") != std::string_view::npos)
      input.fail_at(rows.offset(), "only white space separates names in an edge list; for a table, pass ",
                    options.format ? "--format csv" : "--separator");
    if (!options.format && std::ranges::any_of(words, looks_like_csv_cell))
      warn_once(warned_table_, rows,
                "quotes and commas are part of a name in an edge list; for a table, pass --separator");
    if (options.has_header && header_.empty() && looks_like_header(words, columns_)) {
      warn_once(warned_header_, rows,
                "this row is read as a link; if it is a header, delete any rows above it and name its "
                "columns with --from and --to");
    }
  }

  void check_row(const RowReader& rows) {
    const Cells row = rows.cells();
    if (row.size() > width_ && !std::ranges::all_of(row.subspan(width_), &std::string_view::empty)) {
      input.fail_at(rows.offset(), "this row has ", row.size(), " cells, but ", width_,
                    header_.empty()
                        ? " are expected; choose columns with --from and --to"
                        : " are in the header; put quotes around a cell that holds the separator");
    }
    if (rows.was_trimmed(columns_.from) || rows.was_trimmed(columns_.to)) {
      warn_once(warned_spaces_, rows, "spaces around a name are dropped unless it is in quotes");
    }
    if (row.size() > std::max(columns_.from, columns_.to) && !header_.empty() &&
        row[columns_.from] == header_[columns_.from] && row[columns_.to] == header_[columns_.to]) {
      input.fail_at(rows.offset(),
                    "this row repeats the header; delete it, or put 'text:' before a name if it is a link");
    }
  }

  void warn_once(bool& warned, const RowReader& rows, std::string_view message) {
    if (!std::exchange(warned, true)) reporter.warn(concat(input.place(rows.offset()), ": ", message));
  }

  std::vector<std::string> header_;
  LinkColumns columns_;
  std::size_t width_ = SIZE_MAX;  ///< The most cells that a row may fill.
  bool warned_amount_ = false;
  bool warned_spaces_ = false;
  bool warned_table_ = false;
  bool warned_header_ = false;
};

}  // namespace

void read_table_links(const LinkReading& reading) {
  TableLinks(reading).read();
}

}  // namespace bbg
