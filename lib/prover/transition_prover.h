// Proves the claim `transition`, which bbg/proof/transition_proof.h checks.
#pragma once

#include "bbg/proof/transition_proof.h"

namespace bbg {

/// `state` must be the one that `step` starts from, and `checkpoint` the one that it leads to. `strings` has
/// the texts of the commit's long strings, which go into the proof.
[[nodiscard]] Bytes prove_transition(const Step& step, const Checkpoint& checkpoint, ProvableState& state,
                                     BlobSource& strings,
                                     const std::optional<SignedHead>& head = std::nullopt);

}  // namespace bbg
