// The claim `facts E A V`, and the row by which any claim shows a fact.
#pragma once

#include "bbg/proof/claims/question.h"
#include "bbg/trible/fact.h"

namespace bbg {

[[nodiscard]] std::vector<Column> fact_columns();
[[nodiscard]] Row fact_row(const Fact& fact);

}  // namespace bbg
