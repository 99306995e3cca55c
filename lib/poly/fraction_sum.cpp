#include "bbg/poly/fraction_sum.h"

#include "bbg/poly/sumcheck.h"

namespace bbg {
namespace {

/// The tables of one level's sumcheck. A fraction of the level above adds one from each half of this.
enum Table : std::size_t {
  low_numerator,
  high_numerator,
  low_denominator,
  high_denominator,
  selector,
  table_count
};
using Level = std::array<Multilinear, table_count>;
using Values = std::array<Cubic, table_count>;

Cubic added_numerator(const Values& at) {
  return at[low_numerator] * at[high_denominator] + at[high_numerator] * at[low_denominator];
}

Cubic added_denominator(const Values& at) {
  return at[low_denominator] * at[high_denominator];
}

/// The numerator plus `mix` times the denominator, where the selector is 1.
Cubic summand(const Values& at, const Cubic& mix) {
  return at[selector] * (at[low_numerator] * at[high_denominator] +
                         (at[high_numerator] + mix * at[high_denominator]) * at[low_denominator]);
}

Multilinear take_high_half(Multilinear& values) {
  Multilinear high(values.begin() + std::ssize(values) / 2, values.end());
  values.resize(high.size());
  return high;
}

/// Replaces the fractions by the half as many sums, and returns them as they were.
Level add_halves(Multilinear& numerators, Multilinear& denominators, unsigned threads) {
  Level level;
  level[high_numerator] = take_high_half(numerators);
  level[high_denominator] = take_high_half(denominators);
  level[low_numerator] = numerators;
  level[low_denominator] = denominators;
  run_ranges(threads, numerators.size(), 1 << 13, [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) {
      const Values at{level[low_numerator][i], level[high_numerator][i], level[low_denominator][i],
                      level[high_denominator][i]};
      numerators[i] = added_numerator(at);
      denominators[i] = added_denominator(at);
    }
  });
  return level;
}

/// Turns the claims about both halves at `point` into one about the whole level.
void descend(Transcript& transcript, FractionSum& claim, Point point, const Values& at) {
  const Cubic x = transcript.challenge();
  point.insert(point.begin(), x);
  claim.point = std::move(point);
  claim.numerator = at[low_numerator] + (at[high_numerator] - at[low_numerator]) * x;
  claim.denominator = at[low_denominator] + (at[high_denominator] - at[low_denominator]) * x;
}

FractionSum top_claim(const Cubic& numerator, const Cubic& denominator) {
  return {numerator * denominator.inverse(), {}, numerator, denominator};
}

}  // namespace

FractionSum prove_fraction_sum(Transcript& transcript, Multilinear numerators, Multilinear denominators,
                               unsigned threads) {
  std::vector<Level> levels;
  while (numerators.size() > 1) levels.push_back(add_halves(numerators, denominators, threads));
  transcript.agree(std::array{levels.size()});
  transcript.send(numerators.front());
  transcript.send(denominators.front());

  FractionSum claim = top_claim(numerators.front(), denominators.front());
  for (; !levels.empty(); levels.pop_back()) {
    Level& level = levels.back();
    level[selector] = Weight::at(claim.point).values();
    const Cubic mix = transcript.challenge();
    Point point = prove_sum<3>(
        transcript, level, [&](const Values& at) { return summand(at, mix); }, {claim.point.size()}, threads);
    Values at;
    for (std::size_t table = 0; table < selector; ++table)
      transcript.send(at.at(table) = level.at(table).front());
    descend(transcript, claim, std::move(point), at);
  }
  return claim;
}

FractionSum reduce_fraction_sum(Transcript& transcript, std::size_t variables) {
  transcript.agree(std::array{variables});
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
