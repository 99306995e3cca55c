// Finds a table's separator and its first row, below any title.
#pragma once

#include <functional>

#include "bbg/formats/tables/row_reader.h"

namespace bbg {

inline constexpr std::string_view usual_separators = ",;\t|";
inline constexpr std::size_t max_title_rows = 30;

/// The separator that `name` stands for: one ASCII character, "tab" or "\t". Throws `invalid_input`
/// otherwise.
[[nodiscard]] char separator_named(std::string_view name);

/// The separator that the user chose, or else those that the format allows. The result may point into
/// `chosen`.
[[nodiscard]] std::string_view separators_to_try(const std::optional<char>& chosen, bool is_tsv);

struct TableStart {
  char separator;
  std::size_t offset;                            ///< Of the first row.
  std::vector<std::vector<std::string>> titles;  ///< The rows above it.
  bool even = false;                             ///< Whether the rows below have as many cells as the first.
};

using RowTest = std::function<bool(Cells)>;

/// Tries each of `separators`, or the one in a leading "sep=" line, and takes the earliest row that
/// `is_first_row`, with at most `max_titles` above it. Throws `invalid_input` if two separators fit
/// equally well.
[[nodiscard]] std::optional<TableStart> find_table_start(const TextInput& input, std::string_view separators,
                                                         std::size_t max_titles, const RowTest& is_first_row);

/// Tells the user about any rows above the header.
void warn_of_titles(const TextInput& input, const TableStart& table, Reporter& reporter);

}  // namespace bbg
