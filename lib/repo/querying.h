// Runs queries at any commit, including those that the Rust crate made. The results carry no proof.
#pragma once

#include "bbg/relations/query.h"
#include "bbg/repo/commits/commit.h"

namespace bbg {

class Repository;

[[nodiscard]] ask::Result query_at(Repository& repository, const Commit& commit, const ask::Query& query,
                                   ask::Budget& budget, const ask::Options& options = {});

/// The rows that the query has at `commit` and lacks at `since`.
[[nodiscard]] ask::Result query_since(Repository& repository, const Commit& since, const Commit& commit,
                                      const ask::Query& query, ask::Budget& budget,
                                      ask::Explanation* explanation = nullptr);

}  // namespace bbg
