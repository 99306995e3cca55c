#include "bbg/formats/facts/column_types.h"

#include <algorithm>

#include "bbg/base/code_point.h"
#include "bbg/formats/tables/table_header.h"

namespace bbg {
namespace {

/// Splits a header such as "size:int". One such as "dc:title" has no type, and stays whole.
TypedColumn split_type_suffix(std::string_view header) {
  const std::size_t colon = header.rfind(':');
  if (colon != std::string_view::npos) {
    const std::string_view name = trim_header(header.substr(0, colon));
    const std::optional<ValueType> type = value_type_named(trim(header.substr(colon + 1)));
    if (type && !name.empty()) return {std::string(name), type};
  }
  return {std::string(header), std::nullopt};
}

/// Such as 01/03/2026, 2026.03.01 or 1 Mar 2026, where the order of day and month is a guess.
bool looks_like_other_date(std::string_view cell) {
  constexpr std::string_view separators = "/.- ";
  const std::size_t first = cell.find_first_of(separators);
  const std::size_t last = cell.find_last_of(separators);
  if (first == last || cell[first] != cell[last] || last - first > 4) return false;
  const auto is_digits = [](std::string_view part, std::size_t least, std::size_t most) {
    return part.size() >= least && part.size() <= most && std::ranges::all_of(part, is_digit);
  };
  const std::string_view start = cell.substr(0, first);
  const std::string_view end = cell.substr(last + 1);
  return (is_digits(start, 1, 2) && is_digits(end, 4, 4)) || (is_digits(start, 4, 4) && is_digits(end, 1, 2));
}

/// What the filled cells of a column look like.
struct ColumnEvidence {
  void add(std::string_view cell, std::size_t offset) {
    ++filled;
    const ValueType evident = evident_type(cell);
    if (evident == ValueType::string && looks_like_other_date(cell)) ++other_dates;
    if (type == ValueType::string) type = evident;
    if (evident != ValueType::string && evident == type) {
      ++fitting;
    } else if (misfit.empty() && !std::ranges::all_of(cell, is_digit)) {
      misfit = cell;
      misfit_offset = offset;
    }
  }

  ValueType type = ValueType::string;  ///< Of the first cell that is no string.
  std::size_t filled = 0;
  std::size_t fitting = 0;
  std::size_t other_dates = 0;
  std::string misfit;  ///< The first cell not of that type, other than a code such as 00501.
  std::size_t misfit_offset = 0;
};

}  // namespace

std::vector<TypedColumn> declared_columns(Cells header, const FactOptions& options) {
  std::vector<TypedColumn> columns;
  for (const std::string_view cell : header) {
    const std::string_view name = trim_header(cell);
    columns.push_back(options.typed ? split_type_suffix(name) : TypedColumn{std::string(name), std::nullopt});
  }
  for (const std::string& text : options.types) {
    const DeclaredType declared = DeclaredType::parse(text);
    const std::vector<std::size_t> found = columns_chosen(header, declared.name);
    if (found.size() != 1) {
      fail(ErrorKind::invalid_input, "--type names ", quote(declared.name), ", but there is ",
           found.empty() ? "no such column" : "more than one", " among ", listed_columns(header),
           "; give a column's name or its number");
    }
    // Naming the whole header is how to say that the end of "dc:date" is no type.
    const std::string_view name = trim_header(header[found[0]]);
    columns[found[0]] = {name == declared.name ? std::string(name) : split_type_suffix(name).attribute,
                         declared.type};
  }
  return columns;
}

void infer_column_types(const TextInput& input, RowReader rows, std::span<TypedColumn> columns,
                        Reporter& reporter) {
  std::vector<ColumnEvidence> evidence(columns.size());
  while (rows.next()) {
    const Cells row = rows.cells();
    for (std::size_t i = 0; i < std::min(row.size(), columns.size()); ++i) {
      if (!columns[i].type && !row[i].empty()) evidence[i].add(row[i], rows.offset());
    }
  }
  // Finding a line takes a pass over the file, so only the first few columns are reported.
  std::size_t warnings_left = 10;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const ColumnEvidence& cells = evidence[i];
    if (cells.filled > 0 && cells.fitting == cells.filled) columns[i].type = cells.type;
    if (cells.misfit.empty() || (cells.fitting + cells.other_dates) * 2 <= cells.filled || warnings_left == 0)
      continue;
    --warnings_left;
    reporter.warn(concat(input.place(cells.misfit_offset), ": the column ", quote(columns[i].attribute),
                         " stays text because of ", quote(cells.misfit),
                         cells.other_dates > 0 ? "; write dates as 2026-01-31" : "; correct such cells",
                         ", or pass --type ", quote(columns[i].attribute + "=string")));
  }
}

}  // namespace bbg
