#pragma once

#include "bbg/ask/explanation.h"

#include "context.h"

namespace bbg::cli {

/// What each join did, and then the totals of the query.
void print_explanation(Context& context, const ask::Explanation& explanation, const ask::Budget& budget,
                       std::size_t rows);

}  // namespace bbg::cli
