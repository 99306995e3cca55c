#include "bbg/formats/csv_writer.h"

#include <algorithm>
#include <cstdint>

#include "bbg/formats/text_input.h"

namespace bbg {

void append_csv_cell(std::string& line, std::string_view cell) {
  const auto needs_quotes = [](char c) {
    return static_cast<std::uint8_t>(c) < ' ' || c == '"' || c == ',' || c == ';' || c == '|';
  };
  if (!cell.empty() && !cell.starts_with(utf8_mark) && cell.front() != ' ' && cell.back() != ' ' &&
      std::ranges::none_of(cell, needs_quotes)) {
    line += cell;
    return;
  }
  line += '"';
  for (const char c : cell) line.append(c == '"' ? 2 : 1, c);
  line += '"';
}

}  // namespace bbg
