// Between queries, and the claims and answers that carry them.
#pragma once

#include "bbg/proof/answer.h"
#include "bbg/proof/claim.h"
#include "bbg/relations/query.h"

namespace bbg {

/// `claim` must be a `query`. The result points into it.
[[nodiscard]] ask::Query query_in(const Claim& claim);

[[nodiscard]] Rows rows_of(ask::Result result);

}  // namespace bbg
