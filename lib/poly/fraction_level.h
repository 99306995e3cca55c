// One level of the tree of additions in a sum of fractions, as its prover and its verifier both see it.
#pragma once

#include "bbg/poly/fraction_sum.h"

namespace bbg::fraction_level {

/// The tables of one level's sumcheck. A fraction of the level above adds one from each half of this level.
enum Table : std::size_t {
  low_numerator,
  high_numerator,
  low_denominator,
  high_denominator,
  selector,
  table_count
};

using Values = std::array<Cubic, table_count>;

/// The numerator plus `mix` times the denominator, where the selector is 1.
inline Cubic summand(const Values& at, const Cubic& mix) {
  return at[selector] * (at[low_numerator] * at[high_denominator] +
                         (at[high_numerator] + mix * at[high_denominator]) * at[low_denominator]);
}

/// Turns the claims about both halves at `point` into one about the whole level.
inline void descend(Transcript& transcript, FractionSum& claim, Point point, const Values& at) {
  const Cubic x = transcript.challenge();
  point.insert(point.begin(), x);
  claim.point = std::move(point);
  claim.numerator = at[low_numerator] + (at[high_numerator] - at[low_numerator]) * x;
  claim.denominator = at[low_denominator] + (at[high_denominator] - at[low_denominator]) * x;
}

inline FractionSum top_claim(const Cubic& numerator, const Cubic& denominator) {
  return {numerator * denominator.inverse(), {}, numerator, denominator};
}

}  // namespace bbg::fraction_level
