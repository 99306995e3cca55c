#include "row_printer.h"

#include "bbg/base/text.h"
#include "bbg/formats/format_names.h"
#include "bbg/proof/answer_json.h"

namespace bbg::cli {
namespace {

using Line = std::vector<std::string>;

template <class Value>
std::string text_of(const Value& cell) {
  if constexpr (std::same_as<Value, Number> || std::same_as<Value, JsonText>) {
    return cell.text;
  } else if constexpr (std::same_as<Value, bool>) {
    return cell ? "true" : "false";
  } else if constexpr (std::same_as<Value, std::monostate>) {
    return "";
  } else {
    return concat(cell);
  }
}

std::string text_of_cell(const Cell& cell) {
  return std::visit([](const auto& value) { return text_of(value); }, cell);
}

Line line_of(const Rows& table, const Row& row) {
  Line line;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (table.columns[i].detail) continue;
    line.push_back(printable(text_of_cell(row[i])));
  }
  return line;
}

std::size_t width_of(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, [](char c) { return (c & 0xc0) != 0x80; }));
}

Row header_of(const Rows& table) {
  Row header;
  for (const Column& column : table.columns) header.emplace_back(column.name);
  return header;
}

void print_aligned(Console& console, const Rows& table) {
  constexpr std::size_t widest_padding = 64;
  std::vector<Line> lines{line_of(table, header_of(table))};
  for (const Row& row : table.rows) lines.push_back(line_of(table, row));

  for (std::size_t i = 0; i + 1 < lines.front().size(); ++i) {
    std::size_t width = 0;
    for (const Line& line : lines) width = std::max(width, std::min(width_of(line[i]), widest_padding));
    for (Line& line : lines) line[i].append(width - std::min(width, width_of(line[i])), ' ');
  }
  for (const Line& line : lines) console.line(join(line, "  "));
}

void print_csv(const Rows& table, CsvWriter csv) {
  const auto print_row = [&](const Row& row) {
    for (const Cell& cell : row)
      cell == Cell(JsonText{"null"}) ? csv.no_value() : csv.cell(text_of_cell(cell));
    csv.end_row();
  };
  print_row(header_of(table));
  for (const Row& row : table.rows) print_row(row);
}

}  // namespace

RowFormat usual_row_format(Context& context) {
  if (context.wants_json()) return RowFormat::jsonl;
  return context.console().output_is_terminal() ? RowFormat::table : RowFormat::tabs;
}

RowFormat row_format(Context& context, const Arguments& arguments) {
  constexpr FormatNames<RowFormat, 3> names{{"table", "csv", "jsonl"}};
  const std::optional<std::string> name = chosen_format(arguments, "jsonl");
  return name ? names.named(*name, "rows") : usual_row_format(context);
}

void print_rows(Context& context, const Rows& table, RowFormat format, CsvStyle style) {
  Console& console = context.console();
  if (format == RowFormat::table && !table.rows.empty()) return print_aligned(console, table);
  if (format == RowFormat::csv) return print_csv(table, {style, console.output()});
  for (const Row& row : table.rows) {
    if (format == RowFormat::jsonl) {
      context.print_object([&](JsonWriter& json) { write_cells(json, table, row); });
    } else {
      console.line(join(line_of(table, row), "\t"));
    }
  }
}

}  // namespace bbg::cli
