// Runs a query on a state. Every function throws `invalid_input` for a fault in the query, and `over_limit`.
#pragma once

#include "bbg/ask/evaluate.h"
#include "bbg/state/state.h"
#include "bbg/trible/blob.h"

namespace bbg::ask {

struct Query {
  std::string_view text;
  Parameters parameters;
};

/// The state that a query reads. These references must stay valid until the query ends.
struct QuerySubject {
  const HashSuite& suite;
  StateReader& state;
  BlobSource& strings;  ///< The long strings of facts.
};

[[nodiscard]] Result run_query(const Query& query, const QuerySubject& subject, Budget& budget,
                               const Options& options = {});

/// The rows that the query has in `after` and lacks in `before`. The query must be monotonic: no `not`,
/// aggregate, algorithm, `:limit` or `:offset`.
[[nodiscard]] Result run_query_since(const Query& query, const HashSuite& suite, ProvableState& before,
                                     ProvableState& after, BlobSource& strings, Budget& budget,
                                     Explanation* explanation = nullptr);

}  // namespace bbg::ask
