// Code shared by the provers and verifiers of `edgeset`, `edge` and `cross-index`, the claims about EdgeSets
// (see bbg/state/edgesets/edge.h).
#pragma once

#include "bbg/proof/claims/question.h"
#include "bbg/state/edgesets/edge.h"

namespace bbg {

/// Names the transcripts of `edge` and `cross-index`.
inline constexpr std::string_view edge_protocol = "bbg edgesets v1";

/// Makes every challenge depend on the root and the claim.
void agree_on_question(Transcript& transcript, const Question& question);

/// Whose set an `edgeset` claim asks for.
[[nodiscard]] EdgeOwner owner_in(const Question& question);

/// The one row of `cross-index`.
[[nodiscard]] Rows describe_columns(const Question& question);

/// The state's Coverage leaf. Throws `invalid_input` if there are no EdgeSets.
[[nodiscard]] Coverage coverage_in(const Question& question);

/// An answer row for each edge, ordered by the position of its record.
[[nodiscard]] Rows describe_edges(const Question& question, LargeVector<LiveLink> edges);

struct OpenedProof {
  Transcript transcript;
  Security security;
};

/// Starts the verifier's transcript on the question's hint, and reads the proof's security level. Throws
/// `malformed` if that is below the level in the question's options.
[[nodiscard]] OpenedProof open_proof(const Question& question);

}  // namespace bbg
