// How --format, --json and --spreadsheet choose a format together.
#pragma once

#include "bbg/formats/tables/csv_writer.h"

#include "command.h"

namespace bbg::cli {

inline constexpr auto row_format_choices = std::to_array<Choice>({{"table"}, {"csv"}, {"jsonl"}});

inline constexpr Parameter spreadsheet_option{"--spreadsheet", Takes::flag,
                                              "Print CSV in which no cell can run as a formula"};

/// The format that those options ask for, if any does; --json means `json_format`. Throws `invalid_input` if
/// they disagree.
[[nodiscard]] std::optional<std::string> chosen_format(const Arguments& arguments,
                                                       std::string_view json_format);

[[nodiscard]] CsvStyle csv_style(const Arguments& arguments);

}  // namespace bbg::cli
