// Runs a query on a state that has nothing but facts and their labels, as an archive has.
#pragma once

#include "bbg/relations/query.h"

namespace bbg::ask {

/// Like `run_query`, but naming a built-in relation other than `fact` is an error, even if no row of it would
/// be read.
[[nodiscard]] Result run_fact_query(const Query& query, const QuerySubject& subject, Budget& budget,
                                    const Options& options = {});

}  // namespace bbg::ask
