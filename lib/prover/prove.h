// Makes the proof of a claim, by answering it and recording the parts of the state that were read.
#pragma once

#include "bbg/proof/answer.h"
#include "bbg/proof/claim.h"
#include "bbg/proof/claim_options.h"
#include "bbg/state/signed_head.h"
#include "bbg/state/state.h"
#include "bbg/trible/blob.h"

namespace bbg {

struct Proved {
  Answer answer;
  Bytes proof;
};

/// `state` must be the one that `checkpoint` names. With a `head`, the proof can also be verified
/// against the head's key. Throws `over_limit` for a claim that takes more than its limits.
[[nodiscard]] Proved prove(const Claim& claim, const Checkpoint& checkpoint, ProvableState& state,
                           BlobSource& strings, const std::optional<SignedHead>& head = std::nullopt,
                           const ClaimOptions& options = {});

}  // namespace bbg
