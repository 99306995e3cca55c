// Puts out the answers to claims, and their proofs.
#pragma once

#include "row_printer.h"

namespace bbg::cli {

/// As one JSON object under --json, and otherwise as rows in their usual format.
void print_answer(Context& context, const Answer& answer);

/// Prints the row of the claim `kind` for each key of `tree`, as a table or as JSON Lines.
void print_each(Context& context, Tree tree, std::string_view kind);

/// Proves `claim` into `file`, or to standard output for "-".
void write_proof(Context& context, const Claim& claim, const std::string& file);

}  // namespace bbg::cli
