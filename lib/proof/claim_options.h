// The limits, security level and threads for working on a claim.
#pragma once

#include "bbg/ask/budget.h"
#include "bbg/poly/whir_parameters.h"

namespace bbg {

/// How a claim is answered, proved or verified. None of this changes its rows.
struct ClaimOptions {
  /// Bounds the work of a query, which can cost far more than what it reads. `bytes` also bounds the rows of
  /// other claims.
  ask::Limits limits = ask::Limits::for_proofs();
  /// For `edge` and `cross-index`: the level that a prover uses, and the lowest that a verifier accepts.
  Security security = Security::bits_100;
  unsigned threads = 1;
};

}  // namespace bbg
