// Sumcheck: reduces a claim about a sum over the hypercube to one about a single random point.
//
// A round's polynomial h is sent as h(0), h(2), ..., h(degree). The verifier takes h(1) to be the claim minus
// h(0), so a false claim leads on to a false claim, which the caller has to check at the end.
#pragma once

#include "bbg/poly/multilinear.h"
#include "bbg/poly/transcript.h"

namespace bbg {

struct SumcheckRounds {
  std::size_t count = 0;
  unsigned grinding = 0;  ///< Bits of proof of work before each challenge.
};

/// The verifier's side. Replaces `claim` by what the sum over the remaining variables must be at the
/// challenges, and returns the challenges. The transcript must already depend on `claim`.
[[nodiscard]] Point reduce_sum(Transcript& transcript, Cubic& claim, std::size_t degree,
                               const SumcheckRounds& rounds);

}  // namespace bbg
