// WHIR: proves any number of weighted sums of one committed vector, in one proof. It is not zero-knowledge,
// and this code has not been audited. docs/reference/formats/whir.md has the protocol and its soundness.
#pragma once

#include "bbg/poly/commitment.h"

namespace bbg {

/// The first step of both sides, so that no challenge is drawn without the parameters and the claims. Throws
/// `invalid_input` for a weight of another size.
void agree_on_sums(Transcript& transcript, const Commitment& commitment, std::span<const WeightedSum> sums,
                   Security security, std::span<const WhirRound> rounds);

/// Throws `malformed` unless the proof shows that `sums` hold. The parameters come from `security`, never
/// from the proof. Safe on untrusted bytes.
void verify_sums(Transcript& transcript, const Commitment& commitment, std::span<const WeightedSum> sums,
                 Security security);

}  // namespace bbg
