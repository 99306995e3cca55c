#include "bbg/poly/sumcheck.h"

namespace bbg {
namespace {

/// At `x`, the polynomial with `values` at 0, 1, 2 and so on, by Newton's forward differences.
Cubic interpolate(std::vector<Cubic> values, const Cubic& x) {
  Cubic result = values.front();
  Cubic binomial = Cubic::one();
  for (std::size_t order = 1; order < values.size(); ++order) {
    for (std::size_t i = 0; i + order < values.size(); ++i) values[i] = values[i + 1] - values[i];
    binomial = binomial * (x - Goldilocks(order - 1)) * Goldilocks(order).inverse();
    result += values.front() * binomial;
  }
  return result;
}

}  // namespace

Point reduce_sum(Transcript& transcript, Cubic& claim, std::size_t degree, const SumcheckRounds& rounds) {
  Point point;
  while (point.size() < rounds.count) {
    std::vector<Cubic> values{transcript.receive()};
    values.push_back(claim - values.front());
    while (values.size() <= degree) values.push_back(transcript.receive());
    transcript.grind(rounds.grinding);
    point.push_back(transcript.challenge());
    claim = interpolate(std::move(values), point.back());
  }
  return point;
}

}  // namespace bbg
