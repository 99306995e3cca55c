// Finds the hints of proofs, and answers claims without a proof. Both need the whole state, which a verifier
// does not have.
#pragma once

#include "bbg/proof/claims/question.h"
#include "bbg/prover/prove.h"

namespace bbg {

/// What a proof of the claim carries to tell its verifier where to look. Finding that may read anything, and
/// none of those reads go into the proof.
[[nodiscard]] Bytes find_hint(const Question& question);

/// The answer to `claim`, without a proof.
[[nodiscard]] Answer get(const Claim& claim, const Checkpoint& checkpoint, StateReader& state,
                         BlobSource& strings, const ClaimOptions& options = {});

/// Proves a question that has its hint already. `state` is the one in `question`.
[[nodiscard]] Proved prove_with_hint(const Question& question, ProvableState& state,
                                     const std::optional<SignedHead>& head);

}  // namespace bbg
