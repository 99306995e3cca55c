#include "answer_printer.h"

#include "bbg/base/text.h"
#include "bbg/formats/answer_writer.h"

namespace bbg::cli {
namespace {

using Line = std::vector<std::string>;

template <class Value>
std::string text_of(const Value& cell) {
  if constexpr (std::same_as<Value, Number>) {
    return cell.text;
  } else if constexpr (std::same_as<Value, bool>) {
    return cell ? "true" : "false";
  } else if constexpr (std::same_as<Value, std::monostate>) {
    return "";
  } else {
    return concat(cell);
  }
}

Line line_of(const Rows& table, const Row& row) {
  Line line;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (table.columns[i].detail) continue;
    line.push_back(printable(std::visit([](const auto& cell) { return text_of(cell); }, row[i])));
  }
  return line;
}

std::size_t width_of(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, [](char c) { return (c & 0xc0) != 0x80; }));
}

void print_aligned(Console& console, const Rows& table) {
  constexpr std::size_t widest_padding = 64;
  Row header;
  for (const Column& column : table.columns) header.emplace_back(column.name);
  std::vector<Line> lines{line_of(table, header)};
  for (const Row& row : table.rows) lines.push_back(line_of(table, row));

  for (std::size_t i = 0; i + 1 < lines.front().size(); ++i) {
    std::size_t width = 0;
    for (const Line& line : lines) width = std::max(width, std::min(width_of(line[i]), widest_padding));
    for (Line& line : lines) line[i].append(width - std::min(width, width_of(line[i])), ' ');
  }
  for (const Line& line : lines) console.line(join(line, "  "));
}

}  // namespace

void print_answer(Context& context, const Answer& answer) {
  if (context.wants_json())
    return write_answer(answer, [&](std::string_view text) { context.console().write(text); });
  if (answer.rows.empty()) return;
  if (context.console().output_is_terminal()) return print_aligned(context.console(), answer);
  for (const Row& row : answer.rows) context.console().line(join(line_of(answer, row), "\t"));
}

}  // namespace bbg::cli
