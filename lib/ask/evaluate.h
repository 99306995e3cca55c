// Evaluates a parsed query against a Database, or finds the answers that are new between two.
#pragma once

#include "bbg/ask/explanation.h"
#include "bbg/ask/join/row_list.h"
#include "bbg/ask/syntax/program.h"

namespace bbg::ask {

struct Result {
  std::vector<std::string> columns;
  /// Distinct rows, sorted by the program's sort keys and then by all columns, before `:offset` and `:limit`
  /// cut them.
  std::vector<Datum::List> rows;
};

struct Options {
  Plan* plan = nullptr;       ///< If null, every join chooses its order as it goes.
  bool extends_plan = false;  ///< Adds missing steps to `plan`; if false, they are `malformed`.
  Explanation* explanation = nullptr;
  bool any_row_will_do = false;        ///< Allows stopping at the first row that is found.
  Searchables* searchables = nullptr;  ///< If null, a search is an error in the query.
};

/// Throws `invalid_input` for a fault in the query, and whatever the database or its budget throws.
[[nodiscard]] Result evaluate(const Program& program, Database& database, const Options& options = {});

/// How a stored relation differs from what it was.
struct Change {
  RowList added;
  bool has_lost_rows = false;

  [[nodiscard]] static Change between(const RowList& before, const RowList& after, Budget& budget);
};

/// The rows that the result has in `after` and not in `before`, which share their dictionary. Throws
/// `invalid_input` as well if the query is not monotonic.
[[nodiscard]] Result evaluate_since(const Program& program, Database& before, Database& after,
                                    const std::function<Change(const Projection&)>& change_of,
                                    Explanation* explanation = nullptr);

}  // namespace bbg::ask
