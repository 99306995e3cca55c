// Converts a `query` claim to a query, and the query's result to the rows of an answer.
#pragma once

#include "bbg/proof/answer.h"
#include "bbg/proof/claim.h"
#include "bbg/proof/claims/question.h"
#include "bbg/relations/query.h"

namespace bbg {

/// `claim` must be a `query`. The result points into it.
[[nodiscard]] ask::Query query_in(const Claim& claim);

/// Runs the query of a `query` claim, within the limits of the question.
[[nodiscard]] ask::Result run_claimed_query(const Question& question, const ask::Options& options);

[[nodiscard]] Rows rows_of(ask::Result result);

}  // namespace bbg
