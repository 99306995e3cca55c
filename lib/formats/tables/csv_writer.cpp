#include "bbg/formats/tables/csv_writer.h"

#include <algorithm>

#include "bbg/base/code_point.h"
#include "bbg/text/text_input.h"
#include "bbg/trible/fact.h"

namespace bbg {
namespace {

/// A spreadsheet that expects semicolons or tabs overlooks the quotes, and starts a cell after any of these.
constexpr std::string_view other_cell_ends = ";\t\r\n";

bool needs_quotes(std::string_view cell) {
  const auto is_special = [](char c) {
    return static_cast<std::uint8_t>(c) < ' ' || c == '"' || c == ',' || c == ';' || c == '|';
  };
  return cell.empty() || cell.front() == ' ' || cell.back() == ' ' || cell.starts_with(utf8_mark) ||
         std::ranges::any_of(cell, is_special);
}

void append_csv_cell(std::string& line, std::string_view cell) {
  if (!needs_quotes(cell)) {
    line += cell;
    return;
  }
  line += '"';
  for (const char c : cell) line.append(c == '"' ? 2 : 1, c);
  line += '"';
}

bool could_be_formula(std::string_view text) {
  constexpr std::u32string_view signs = U"=+-@\uff1d\uff0b\uff0d\uff20";  // Then the same in full width.
  const auto is_skipped = [](char c) { return static_cast<std::uint8_t>(c) <= ' ' || c == '"'; };
  while (!text.empty() && is_skipped(text.front())) text.remove_prefix(1);
  return !text.empty() && !is_json_number(text) &&
         signs.find(take_code_point(text)) != std::u32string_view::npos;
}

std::string without_formulas(std::string_view cell) {
  std::string safe = cell.find_first_of("\t\r\n") == 0 ? "'" : "";
  while (!cell.empty()) {
    const std::string_view part = cell.substr(0, cell.find_first_of(other_cell_ends));
    if (could_be_formula(part)) safe += '\'';
    const std::string_view with_end = cell.substr(0, part.size() + 1);
    safe += with_end;
    cell.remove_prefix(with_end.size());
  }
  return safe;
}

}  // namespace

CsvWriter::CsvWriter(CsvStyle style, TextOutput output)
    : style_(style), output_(std::move(output)), line_(style == CsvStyle::spreadsheet ? utf8_mark : "") {}

CsvWriter& CsvWriter::cell(std::string_view text) {
  style_ == CsvStyle::exact ? append_csv_cell(line_, text) : append_csv_cell(line_, without_formulas(text));
  return no_value();
}

CsvWriter& CsvWriter::no_value() {
  line_ += ',';
  return *this;
}

void CsvWriter::end_row() {
  if (line_.ends_with(',')) line_.pop_back();
  output_(line_ += '\n');
  line_.clear();
}

}  // namespace bbg
