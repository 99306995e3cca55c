// Answers a query: a stratum at a time, with recursion evaluated semi-naively.
#pragma once

#include "bbg/ask/database.h"
#include "bbg/ask/program.h"

namespace bbg::ask {

struct Result {
  std::vector<std::string> columns;
  /// Distinct. They ascend by the program's sort keys, and then by all their columns, before any are cut off.
  std::vector<Datum::List> rows;
};

/// Throws `invalid_input` for a fault in the query, and whatever the database or its budget throws.
[[nodiscard]] Result evaluate(const Program& program, Database& database);

}  // namespace bbg::ask
