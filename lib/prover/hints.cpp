#include "bbg/prover/hints.h"

#include <algorithm>
#include <cassert>

#include "bbg/proof/claims/edge_claims.h"
#include "bbg/proof/claims/query_claim.h"
#include "bbg/prover/edge_prover.h"

namespace bbg {
namespace {

Bytes find_plan(const Question& question) {
  ask::Plan plan;
  std::ignore = run_claimed_query(question, {.plan = &plan, .extends_plan = true});
  return plan.encode();
}

Rows look_up_query(const Question& question) {
  ask::Plan plan;
  return rows_of(run_claimed_query(question, {.plan = &plan, .extends_plan = true}));
}

Bytes refuse_without_history(const Question& /*question*/) {
  fail(ErrorKind::invalid_input, "changes are found from a repository's history, not from one state");
}

/// The prover's part of a kind of claim that takes a hint.
struct HintedClaim {
  std::string_view name;
  Bytes (*find_hint)(const Question&);
  Rows (*look_up)(const Question&) = nullptr;  ///< A cheaper way to the rows, for when they need no proof.
};

constexpr auto hinted_claims = std::to_array<HintedClaim>({
    {"record", find_record},
    {"history", find_ancestor},
    {"changes", refuse_without_history},
    {"query", find_plan, look_up_query},
    {"edgeset", list_set, look_up_set},
    {"edge", prove_edges, look_up_edges},
    {"cross-index", prove_columns, describe_columns},
});

/// The claim's entry in `hinted_claims`, or null if the claim takes no hint.
const HintedClaim* hinted(const Claim& claim) {
  const auto* found = std::ranges::find(hinted_claims, claim.kind().name, &HintedClaim::name);
  assert((found != hinted_claims.end()) == claim.kind().takes_hint);
  return found != hinted_claims.end() ? found : nullptr;
}

}  // namespace

Bytes find_hint(const Question& question) {
  const HintedClaim* kind = hinted(question.claim);
  return kind != nullptr ? kind->find_hint(question) : Bytes();
}

Answer get(const Claim& claim, const Checkpoint& checkpoint, StateReader& state, BlobSource& strings,
           const ClaimOptions& options) {
  const Question question{claim, checkpoint, state, strings, {}, options};
  if (const HintedClaim* kind = hinted(claim); kind != nullptr && kind->look_up != nullptr)
    return answer_of(question, kind->look_up(question));
  return evaluate({claim, checkpoint, state, strings, find_hint(question), options});
}

}  // namespace bbg
