#pragma once

#include "bbg/ask/budget.h"
#include "bbg/poly/whir_parameters.h"

namespace bbg {

/// How a claim is answered, proved or verified. None of this changes its rows.
struct ClaimOptions {
  /// For a query, which can cost far more than what it reads. `bytes` also bounds the rows of other claims.
  ask::Limits limits = ask::Limits::for_proofs();
  /// What a prover of `edge` or `cross-index` gives, and the least that a verifier takes.
  Security security = Security::bits_100;
  unsigned threads = 1;
};

}  // namespace bbg
