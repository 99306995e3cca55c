#include "answer_printer.h"

#include "bbg/base/text.h"
#include "bbg/formats/answer_writer.h"
#include "bbg/formats/csv_writer.h"
#include "bbg/formats/format_names.h"
#include "bbg/proof/question.h"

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

/// Null is an empty cell, and the empty string one in quotes.
std::string csv_line(const Row& row) {
  std::string line;
  for (const Cell& cell : row) {
    if (&cell != row.data()) line += ',';
    if (cell != Cell(JsonText{"null"}))
      append_csv_cell(line, std::visit([](const auto& value) { return text_of(value); }, cell));
  }
  return line;
}

}  // namespace

RowFormat row_format(Context& context, const std::optional<std::string>& name) {
  constexpr FormatNames<RowFormat, 3> names{{"table", "csv", "jsonl"}};
  const RowFormat usual = context.wants_json()                     ? RowFormat::jsonl
                          : context.console().output_is_terminal() ? RowFormat::table
                                                                   : RowFormat::tabs;
  const RowFormat format = name ? names.named(*name, "rows") : usual;
  if (context.wants_json() && format != usual)
    fail(ErrorKind::invalid_input, "--json is the same as --format jsonl");
  return format;
}

void print_rows(Context& context, const Rows& table, RowFormat format) {
  Console& console = context.console();
  if (format == RowFormat::table && !table.rows.empty()) return print_aligned(console, table);
  if (format == RowFormat::csv) console.line(csv_line(header_of(table)));
  for (const Row& row : table.rows) {
    if (format == RowFormat::jsonl) {
      context.print_object([&](JsonWriter& json) { write_cells(json, table, row); });
    } else {
      console.line(format == RowFormat::csv ? csv_line(row) : join(line_of(table, row), "\t"));
    }
  }
}

void print_answer(Context& context, const Answer& answer) {
  Console& console = context.console();
  if (context.wants_json()) return write_answer(answer, [&](std::string_view text) { console.write(text); });
  print_rows(context, answer, row_format(context));
  if (!answer.covers) return;
  console.flush();
  console.remark(concat("This covers the links at t ", *answer.covers,
                        *answer.covers == answer.t ? "." : concat(", and the root is at t ", answer.t, '.')));
}

void print_each(Context& context, Tree tree, std::string_view kind) {
  Repository& repository = context.repository();
  const Commit commit = context.commit_to_read();
  const Checkpoint checkpoint = commit.read_checkpoint(repository.store());
  Rows table;
  repository.read_state(commit, [&](StateReader& state) {
    std::vector<std::string> keys;
    state.scan(tree, KeyRange::starting_with({}),
               [&](ByteView key, ByteView) { keys.push_back(to_hex(key)); });
    table = {};
    for (const std::string& key : keys) {
      const Answer answer =
          get(Claim::parse({std::string(kind), key}), checkpoint, state, repository.store());
      table.columns = answer.columns;
      table.rows.push_back(answer.rows.at(0));
    }
  });
  std::sort(table.rows.begin(), table.rows.end());
  print_rows(context, table, row_format(context));
}

void write_proof(Context& context, const Claim& claim, const std::string& file) {
  context.check_binary_output(file, "a proof");
  const Proved proved = context.prove(claim);
  if (file == "-") return context.console().write(as_text(proved.proof));

  File::create(file).write(proved.proof);
  const Answer& answer = proved.answer;
  context.report(
      concat("Proved ", quote(answer.claim), " in ", printable(file), ": ",
             counted(answer.rows.size(), "row"), ", ", counted(proved.proof.size(), "byte"), ", root ",
             answer.root),
      [&](JsonWriter& json) {
        json.field("claim", answer.claim).field("root", answer.root).field("t", answer.t);
        json.field("row_count", answer.rows.size()).field("file", file).field("bytes", proved.proof.size());
      });
}

}  // namespace bbg::cli
