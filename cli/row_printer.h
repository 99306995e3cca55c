// Prints rows as an aligned table, CSV, JSON Lines or tab-separated text.
#pragma once

#include "bbg/proof/answer.h"

#include "context.h"
#include "output_format.h"

namespace bbg::cli {

enum class RowFormat { table, csv, jsonl, tabs };

/// JSON Lines under --json, a table on a terminal, and otherwise tabs with no header.
[[nodiscard]] RowFormat usual_row_format(Context& context);

/// The one that the options choose, or else the usual one. Throws `invalid_input`.
[[nodiscard]] RowFormat row_format(Context& context, const Arguments& arguments);

void print_rows(Context& context, const Rows& table, RowFormat format, CsvStyle style = CsvStyle::exact);

}  // namespace bbg::cli
