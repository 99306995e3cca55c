// Proves the claim `transition`, which bbg/proof/transition_proof.h checks.
#pragma once

#include "bbg/proof/transition_proof.h"
#include "bbg/state/state.h"

namespace bbg {

/// `state` must be the one that `step` starts from, and `checkpoint` the one that it leads to.
[[nodiscard]] Bytes prove_transition(const Step& step, const Checkpoint& checkpoint, ProvableState& state,
                                     const std::optional<SignedHead>& head = std::nullopt);

}  // namespace bbg
