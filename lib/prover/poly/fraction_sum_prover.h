// The prover's side of bbg/poly/fraction_sum.h.
#pragma once

#include "bbg/poly/fraction_sum.h"

namespace bbg {

[[nodiscard]] FractionSum prove_fraction_sum(Transcript& transcript, Multilinear numerators,
                                             Multilinear denominators, unsigned threads = 1);

}  // namespace bbg
