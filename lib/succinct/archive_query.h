// Queries on a succinct archive. Nothing here is proved.
#pragma once

#include "bbg/relations/query.h"
#include "bbg/succinct/succinct_archive.h"

namespace bbg {

/// Runs a query on the archive's facts. Throws `invalid_input` for an error in the query, `over_limit` if it
/// exceeds `budget`, and `malformed` for a damaged archive.
[[nodiscard]] ask::Result query_archive(SuccinctArchive& archive, const ask::Query& query,
                                        ask::Budget& budget, const ask::Options& options = {});

}  // namespace bbg
