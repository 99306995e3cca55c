// The prover's side of bbg/poly/whir.h.
#pragma once

#include "bbg/poly/whir.h"

namespace bbg {

void prove_sums(Transcript& transcript, const CommittedVector& vector, std::span<const WeightedSum> sums,
                Security security, unsigned threads = 1);

}  // namespace bbg
