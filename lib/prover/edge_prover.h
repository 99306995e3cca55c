// Answers and proves the claims about EdgeSets, from the edges that the index keeps outside the trees.
#pragma once

#include "bbg/poly/transcript.h"
#include "bbg/proof/claims/question.h"

namespace bbg {

/// A transcript that is bound to the root and the claim, and that starts with its security level.
[[nodiscard]] Transcript start_proof(const Question& question);

/// The rows of `edgeset`, and its hint: every edge of the set.
[[nodiscard]] Rows look_up_set(const Question& question);
[[nodiscard]] Bytes list_set(const Question& question);

/// The rows of `edge`, and its hint: the openings that show them.
[[nodiscard]] Rows look_up_edges(const Question& question);
[[nodiscard]] Bytes prove_edges(const Question& question);

/// The hint of `cross-index`.
[[nodiscard]] Bytes prove_columns(const Question& question);

}  // namespace bbg
