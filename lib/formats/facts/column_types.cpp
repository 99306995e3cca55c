#include "bbg/formats/facts/column_types.h"

#include <algorithm>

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

void infer_column_types(RowReader rows, std::span<TypedColumn> columns) {
  std::vector<bool> is_open;
  for (const TypedColumn& column : columns) is_open.push_back(!column.type);
  for (auto open_count = std::ranges::count(is_open, true); open_count > 0 && rows.next();) {
    const Cells row = rows.cells();
    for (std::size_t i = 0; i < std::min(row.size(), columns.size()); ++i) {
      if (!is_open[i] || row[i].empty()) continue;
      const ValueType type = evident_type(row[i]);
      columns[i].type = columns[i].type.value_or(type) == type ? type : ValueType::string;
      if (columns[i].type != ValueType::string) continue;
      is_open[i] = false;
      --open_count;
    }
  }
}

}  // namespace bbg
