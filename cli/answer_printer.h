#pragma once

#include "bbg/proof/answer.h"

#include "context.h"

namespace bbg::cli {

enum class RowFormat { table, csv, jsonl, tabs };

/// The one of this name, or else what suits --json and the output. Throws `invalid_input`.
[[nodiscard]] RowFormat row_format(Context& context, const std::optional<std::string>& name = std::nullopt);
void print_rows(Context& context, const Rows& table, RowFormat format);

/// As JSON, as an aligned table on a terminal, or else as tab-separated rows with no header.
void print_answer(Context& context, const Answer& answer);

/// Prints the row of the claim `kind` for each key of `tree`, as a table or as JSON Lines.
void print_each(Context& context, Tree tree, std::string_view kind);

/// Proves `claim` into `file`, or to standard output for "-".
void write_proof(Context& context, const Claim& claim, const std::string& file);

}  // namespace bbg::cli
