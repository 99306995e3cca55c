// What the claims about EdgeSets share. Internal.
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

/// Throws `invalid_input` if there are no EdgeSets.
[[nodiscard]] Coverage coverage_in(const Question& question);

/// A row for each, by position.
[[nodiscard]] Rows describe_edges(const Question& question, LargeVector<LiveLink> edges);

struct OpenedProof {
  Transcript transcript;
  Security security;
};

/// Throws `malformed` for a level below the one that is asked for.
[[nodiscard]] OpenedProof open_proof(const Question& question);

}  // namespace bbg
