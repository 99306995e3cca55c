// Facts from CSV and TSV: an entity in each row, or a fact in each row under the header e,a,v.
#include <algorithm>
#include <set>

#include "bbg/base/text.h"
#include "bbg/formats/facts/blank_nodes.h"
#include "bbg/formats/facts/column_types.h"
#include "bbg/formats/facts/fact_form.h"
#include "bbg/formats/facts/fact_sources.h"
#include "bbg/formats/facts/typing_sink.h"
#include "bbg/formats/tables/table_header.h"
#include "bbg/formats/tables/table_start.h"

namespace bbg {
namespace {

template <class Row>
std::size_t filled_cells(const Row& row) {
  return row.size() - static_cast<std::size_t>(std::ranges::count(row, std::string_view()));
}

/// Spreadsheets fill short rows with separators.
Cells without_empty_end(Cells row) {
  while (!row.empty() && row.back().empty()) row = row.first(row.size() - 1);
  return row;
}

/// The field of each column, if `header` is e, a, v and perhaps later fields, in their order.
std::vector<FactForm::Field> fact_form_columns(Cells header) {
  std::vector<FactForm::Field> fields;
  for (const std::string_view cell : without_empty_end(header)) {
    const FactForm::Field field = FactForm::field_named(ascii_lower(trim_header(cell)));
    if (field == FactForm::field_count || (!fields.empty() && field <= fields.back())) return {};
    fields.push_back(field);
  }
  if (fields.size() <= FactForm::v || fields[FactForm::v] != FactForm::v) return {};
  return fields;
}

class TableFacts : FactReading {
 public:
  explicit TableFacts(const FactReading& reading)
      : FactReading(reading), form_sink_(reading), blank_nodes_(input) {}

  void read() {
    const std::optional<TableStart> table = find_table();
    if (!table) return;
    RowReader rows(input, table->separator, table->offset);
    if (!rows.next()) return;
    input.blame(table->offset, [&] { take_header(rows.cells()); });
    warn_of_titles(input, *table, reporter);
    if (options.typed && form_columns_.empty()) infer_column_types(input, rows, columns_, reporter);

    for (std::size_t number = 1; rows.next(); ++number) {
      if (number % items_between_reports == 0)
        reporter.progress("Reading facts", rows.offset(), input.text().size());
      input.blame(rows.offset(), [&] {
        check_row(rows);
        form_columns_.empty() ? add_entity(rows, number) : add_fact(rows);
      });
    }
    warn_of_totals(RowReader(input, table->separator, rows.offset()));
    if (!form_columns_.empty()) form_sink_.warn_of_unused_types();
  }

 private:
  [[nodiscard]] std::vector<std::size_t> id_columns(Cells header) const {
    return options.id ? columns_chosen(header, *options.id) : columns_called(header, {"id"});
  }

  /// The separator and the header's offset, or nullopt if there are no rows.
  [[nodiscard]] std::optional<TableStart> find_table() const {
    const std::string_view separators = separators_to_try(options.separator, format == FactFormat::tsv);
    if (std::optional<TableStart> table = find_header_by_name(separators)) return table;
    if (std::optional<TableStart> table = find_header_by_shape(separators)) return table;
    if (!options.format && !options.separator) {  // A .tsv file may use another separator.
      if (std::optional<TableStart> table = find_header_by_name(usual_separators)) return table;
    }
    // One column, or quoting so broken that reading it gives the best message.
    RowReader rows(input, separators.front());
    if (!rows.next()) return std::nullopt;
    return TableStart{separators.front(), rows.offset()};
  }

  [[nodiscard]] std::optional<TableStart> find_header_by_name(std::string_view separators) const {
    if (options.id && parse_unsigned(*options.id)) return std::nullopt;
    std::optional<TableStart> table = find_table_start(input, separators, max_title_rows, [this](Cells row) {
      return filled_cells(row) > 1 &&
             (!id_columns(row).empty() || (!options.id && !fact_form_columns(row).empty()));
    });
    if (!table) return std::nullopt;
    RowReader rows(input, table->separator, table->offset);
    const std::size_t width = rows.next() ? without_empty_end(rows.cells()).size() : 0;
    for (const std::vector<std::string>& title : table->titles) {
      if (title.size() < width || filled_cells(title) * 2 <= width || title.front().starts_with('#'))
        continue;
      input.fail_at(table->offset, "this looks like the header, but so does a row above it; delete the rows ",
                    "above the header, or give --id a column's number to take the first as the header");
    }
    return table;
  }

  /// With no name to look for, a title is a row that fills only its first cell.
  [[nodiscard]] std::optional<TableStart> find_header_by_shape(std::string_view separators) const {
    std::optional<TableStart> table = find_table_start(
        input, separators, max_title_rows, [](Cells row) { return without_empty_end(row).size() > 1; });
    if (!table || table->titles.empty()) return table;
    RowReader rows(input, table->separator, table->offset);
    if (table->even && rows.next() && rows.next()) return table;
    input.fail_at(table->offset, "this could be the header below a title, or a row that holds ",
                  quote({&table->separator, 1}),
                  "; delete the title, put quotes around the cell, or choose with --separator");
  }

  void take_header(Cells header) {
    for (const std::string_view cell : header) header_.emplace_back(trim_header(cell));
    if (!options.id) form_columns_ = fact_form_columns(header);
    if (!form_columns_.empty()) return;

    columns_ = declared_columns(header, options);
    std::set<std::string_view> seen;
    for (const TypedColumn& column : columns_) {
      if (!column.attribute.empty() && !seen.insert(column.attribute).second) {
        fail(ErrorKind::invalid_input, "two columns are named ", quote(column.attribute), "; rename one");
      }
    }
    const std::vector<std::size_t> found = id_columns(header);
    if (found.size() > 1) {
      fail(ErrorKind::invalid_input, "both ", quote(header[found[0]]), " and ", quote(header[found[1]]),
           " could name the rows; choose one with --id and its number");
    }
    if (found.empty() && options.id) {
      fail(ErrorKind::invalid_input, "there is no column ", quote(*options.id), " among ",
           listed_columns(header), "; choose one with --id");
    }
    if (found.empty()) {
      return reporter.warn(concat(input.name(), ": there is no column 'id' among ", listed_columns(header),
                                  ", so the rows are blank nodes; name them with --id"));
    }
    id_column_ = found.front();
    columns_[*id_column_].type = ValueType::string;  // Ids are names, so there is nothing to infer.
  }

  void check_row(const RowReader& rows) {
    const Cells row = without_empty_end(rows.cells());
    if (row.size() > header_.size()) {
      fail(ErrorKind::invalid_input, "this row has ", row.size(), " cells, but the header has ",
           header_.size(), "; put quotes around a cell that holds the separator");
    }
    if (row.size() > 1 && std::ranges::equal(rows.cells(), header_)) {
      fail(ErrorKind::invalid_input, "this row repeats the header; delete it");
    }
    if (rows.was_any_trimmed() && !std::exchange(warned_spaces_, true)) {
      reporter.warn(
          concat(input.place(rows.offset()), ": spaces around a cell are dropped unless it is in quotes"));
    }
  }

  void add_fact(const RowReader& rows) {
    const Cells row = without_empty_end(rows.cells());
    if (row.size() > form_columns_.size()) fail_unnamed(row.size() - 1);
    FactForm form;
    for (std::size_t i = 0; i < row.size(); ++i) form.fields[form_columns_[i]] = row[i];
    if (form.fields[FactForm::v].empty() && !rows.is_quoted_empty(FactForm::v)) {
      fail(ErrorKind::invalid_input, R"(this fact has no 'v'; write "" if it is the empty string)");
    }
    form_sink_.add(form.fact(TermKind::string));
  }

  void add_entity(const RowReader& rows, std::size_t number) {
    const Cells row = rows.cells();
    if (id_column_ && (*id_column_ >= row.size() || row[*id_column_].empty())) {
      fail(ErrorKind::invalid_input,
           "this row's id is empty; fill it in, or choose another column with --id");
    }
    Fact fact{{id_column_ ? row[*id_column_] : blank_nodes_.name(std::to_string(number), blank_name_)}};
    const std::size_t width = options.on_no_value ? header_.size() : std::min(row.size(), header_.size());
    for (std::size_t i = 0; i < width; ++i) {
      if (i == id_column_) continue;
      fact.attribute.text = columns_[i].attribute;
      if (!has_value(rows, i)) {
        if (options.on_no_value && fact.attribute.has_text())
          options.on_no_value(fact.entity, fact.attribute);
        continue;
      }
      if (!fact.attribute.has_text()) fail_unnamed(i);
      const std::optional<ValueType> type = columns_[i].type;
      fact.value =
          type ? typed_value(row[i], *type, fact.attribute.text, value_) : Term{TermKind::string, row[i]};
      sink.add(fact);
    }
  }

  /// "" is the empty string, but only in a named column of strings.
  [[nodiscard]] bool has_value(const RowReader& rows, std::size_t column) const {
    if (column >= rows.cells().size()) return false;
    return !rows.cells()[column].empty() ||
           (!header_[column].empty() && rows.is_quoted_empty(column) &&
            columns_[column].type.value_or(ValueType::string) == ValueType::string);
  }

  void warn_of_totals(RowReader last_row) const {
    if (!id_column_ || !last_row.next() || last_row.cells().size() <= *id_column_) return;
    const std::string id = ascii_lower(last_row.cells()[*id_column_]);
    if (id != "total" && id != "totals" && id != "grand total") return;
    reporter.warn(concat(input.place(last_row.offset()),
                         ": this row is read as an entity; delete it if it holds totals"));
  }

  [[noreturn]] static void fail_unnamed(std::size_t column) {
    fail(ErrorKind::invalid_input, "column ", column + 1, " has data but no name; give it one in the header");
  }

  std::vector<std::string> header_;
  std::vector<FactForm::Field> form_columns_;  ///< Empty unless each row is a fact.
  TypingSink form_sink_;
  std::vector<TypedColumn> columns_;  ///< Empty unless each row is an entity.
  std::string value_;
  std::optional<std::size_t> id_column_;
  BlankNodes blank_nodes_;
  std::string blank_name_;
  bool warned_spaces_ = false;
};

}  // namespace

void read_table_facts(const FactReading& reading) {
  TableFacts(reading).read();
}

}  // namespace bbg
