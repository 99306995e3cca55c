#include "bbg/poly/sumcheck.h"

namespace bbg {
namespace {

/// At `x`, the polynomial with `values` at 0, 1, 2 and so on, by Newton's forward differences.
/// `inverses` are those of 1, 2 and so on, from place 1.
Cubic interpolate(std::vector<Cubic> values, const Cubic& x, std::span<const Goldilocks> inverses) {
  Cubic result = values.front();
  Cubic binomial = Cubic::one();
  for (std::size_t order = 1; order < values.size(); ++order) {
    for (std::size_t i = 0; i + order < values.size(); ++i) values[i] = values[i + 1] - values[i];
    binomial = binomial * (x - Goldilocks(order - 1)) * inverses[order];
    result += values.front() * binomial;
  }
  return result;
}

}  // namespace

Point reduce_sum(Transcript& transcript, Cubic& claim, std::size_t degree, const SumcheckRounds& rounds) {
  std::vector<Goldilocks> inverses(degree + 1, Goldilocks(1));
  for (std::size_t order = 2; order <= degree; ++order) inverses[order] = Goldilocks(order).inverse();
  Point point;
  while (point.size() < rounds.count) {
    std::vector<Cubic> values{transcript.receive()};
    values.push_back(claim - values.front());
    while (values.size() <= degree) values.push_back(transcript.receive());
    transcript.grind(rounds.grinding);
    point.push_back(transcript.challenge());
    claim = interpolate(std::move(values), point.back(), inverses);
  }
  return point;
}

}  // namespace bbg
