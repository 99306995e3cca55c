#include "bbg/poly/fraction_sum.h"

#include "bbg/poly/fraction_level.h"
#include "bbg/poly/sumcheck.h"

namespace bbg {

FractionSum reduce_fraction_sum(Transcript& transcript, std::size_t variables) {
  using namespace fraction_level;
  transcript.agree(std::array<std::uint64_t, 1>{variables});
  const Cubic numerator = transcript.receive();
  FractionSum claim = top_claim(numerator, transcript.receive());
  if (claim.denominator == Cubic()) fail(ErrorKind::malformed, "a sum of fractions divides by zero");

  while (claim.point.size() < variables) {
    const Cubic mix = transcript.challenge();
    Cubic expected = claim.numerator + mix * claim.denominator;
    Point point = reduce_sum(transcript, expected, 3, {claim.point.size()});
    Values at;
    for (std::size_t table = 0; table < selector; ++table) at.at(table) = transcript.receive();
    at[selector] = Weight::at(claim.point).value_at(point);
    if (summand(at, mix) != expected) fail(ErrorKind::malformed, "a sum of fractions does not add up");
    descend(transcript, claim, std::move(point), at);
  }
  return claim;
}

}  // namespace bbg
