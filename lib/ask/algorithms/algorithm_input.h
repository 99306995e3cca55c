// Turns an input of a graph algorithm, such as `edges[]`, into a clause that finds its rows.
#pragma once

#include "bbg/ask/clauses/clause.h"

namespace bbg::ask {

/// The clause whose head is the first `most_columns` variables of `input`, in the order of its
/// columns. With no arguments, those are all the columns of a rule, or the key and the weight of a stored
/// relation.
[[nodiscard]] Clause input_clause(Goal input, std::size_t most_columns, const Program& program,
                                  Database& database);

}  // namespace bbg::ask
