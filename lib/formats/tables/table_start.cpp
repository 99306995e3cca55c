#include "bbg/formats/tables/table_start.h"

#include <algorithm>

#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::size_t sample_rows = 50;

std::optional<TableStart> try_separator(const TextInput& input, char separator, std::size_t offset,
                                        std::size_t max_titles, const RowTest& is_first_row) {
  RowReader rows(input, separator, offset);
  std::optional<TableStart> found;
  try {
    std::vector<std::vector<std::string>> titles;
    for (;;) {
      if (titles.size() > max_titles || !rows.next()) return std::nullopt;
      if (is_first_row(rows.cells())) break;
      titles.emplace_back(rows.cells().begin(), rows.cells().end());
    }
    found = TableStart{separator, rows.offset(), std::move(titles)};
    const std::size_t width = rows.cells().size();
    for (std::size_t row = 0; row < sample_rows && rows.next(); ++row) {
      if (rows.cells().size() != width) return found;
    }
    found->even = true;
  } catch (const Error&) {  // Quotes make no sense under a wrong separator.
  }
  return found;
}

}  // namespace

char separator_named(std::string_view name) {
  if (name == "tab" || name == "\\t" || name == "\t") return '\t';
  if (name.size() == 1 && name[0] >= ' ' && name[0] <= '~' && name[0] != '"') return name[0];
  fail(ErrorKind::invalid_input, quote(name), " cannot separate cells; give one character, or 'tab'");
}

std::string_view separators_to_try(const std::optional<char>& chosen, bool is_tsv) {
  if (chosen) return {&*chosen, 1};
  return is_tsv ? "\t" : usual_separators;
}

std::optional<TableStart> find_table_start(const TextInput& input, std::string_view separators,
                                           std::size_t max_titles, const RowTest& is_first_row) {
  const std::string_view text = input.text();
  std::size_t offset = 0;
  if (ascii_lower(text.substr(0, 4)) == "sep=" && text.find_first_of("\r\n") == 5) {
    separators = text.substr(4, 1);
    offset = 5;
  }

  std::vector<TableStart> candidates;
  for (const char separator : separators) {
    if (auto found = try_separator(input, separator, offset, max_titles, is_first_row)) {
      candidates.push_back(std::move(*found));
    }
  }
  if (candidates.empty()) return std::nullopt;
  const auto merit = [](const TableStart& candidate) { return std::pair(!candidate.even, candidate.offset); };
  std::ranges::stable_sort(candidates, {}, merit);
  if (candidates.size() > 1 && merit(candidates[0]) == merit(candidates[1])) {
    input.fail_at(candidates[0].offset, "cells could be separated by ", quote({&candidates[0].separator, 1}),
                  " or by ", quote({&candidates[1].separator, 1}), "; choose with --separator");
  }
  return std::move(candidates.front());
}

void warn_of_titles(const TextInput& input, const TableStart& table, Reporter& reporter) {
  if (table.titles.empty()) return;
  reporter.warn(concat(input.place(table.offset), ": skipped ", counted(table.titles.size(), "title row"),
                       " above this header"));
}

}  // namespace bbg
