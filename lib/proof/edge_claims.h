// What the claims about EdgeSets share. Internal.
#pragma once

#include "bbg/proof/question.h"
#include "bbg/state/edge.h"

namespace bbg {

/// Throws `invalid_input` if there are no EdgeSets.
[[nodiscard]] Coverage coverage_in(const Question& question);

/// A row for each, by position.
[[nodiscard]] Rows describe_edges(const Question& question, LargeVector<LiveLink> edges);

/// A transcript that is bound to the root and the claim, and that starts with its security level.
[[nodiscard]] Transcript start_proof(const Question& question);

struct OpenedProof {
  Transcript transcript;
  Security security;
};

/// Throws `malformed` for a level below the one that is asked for.
[[nodiscard]] OpenedProof open_proof(const Question& question);

[[nodiscard]] ClaimKind edge_membership_claim();

}  // namespace bbg
