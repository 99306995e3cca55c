#include "bbg/prover/poly/fraction_sum_prover.h"

#include "bbg/poly/fraction_level.h"
#include "bbg/prover/poly/sumcheck_prover.h"

namespace bbg {
namespace {

using namespace fraction_level;

using Level = std::array<Multilinear, table_count>;

Cubic added_numerator(const Values& at) {
  return at[low_numerator] * at[high_denominator] + at[high_numerator] * at[low_denominator];
}

Cubic added_denominator(const Values& at) {
  return at[low_denominator] * at[high_denominator];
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

}  // namespace

FractionSum prove_fraction_sum(Transcript& transcript, Multilinear numerators, Multilinear denominators,
                               unsigned threads) {
  std::vector<Level> levels;
  while (numerators.size() > 1) levels.push_back(add_halves(numerators, denominators, threads));
  transcript.agree(std::array<std::uint64_t, 1>{levels.size()});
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

}  // namespace bbg
