// Queries on a succinct archive. Nothing here is proved.
#pragma once

#include "bbg/relations/query.h"
#include "bbg/succinct/succinct_archive.h"

namespace bbg {

/// Throws as `run_fact_query` does, and `malformed` for a fault in the archive.
[[nodiscard]] ask::Result query_archive(SuccinctArchive& archive, const ask::Query& query,
                                        ask::Budget& budget, const ask::Options& options = {});

}  // namespace bbg
