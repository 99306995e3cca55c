// Proves a sum of 2^n fractions by a sumcheck for each level of a tree of additions, as GKR does. It commits
// to nothing, and ends in a claim about the numerators and denominators at one random point.
#pragma once

#include "bbg/poly/multilinear.h"
#include "bbg/poly/transcript.h"

namespace bbg {

struct FractionSum {
  Cubic sum;
  /// `sum` is right if the polynomials of the numerators and of the denominators have these values at this
  /// point.
  Point point;
  Cubic numerator;
  Cubic denominator;
};

/// The verifier's side, for 2^`variables` fractions. The caller must check the returned values at `point`.
/// Throws `malformed` if the proof is wrong or any denominator is zero.
[[nodiscard]] FractionSum reduce_fraction_sum(Transcript& transcript, std::size_t variables);

}  // namespace bbg
