// The prover's side of bbg/poly/sumcheck.h.
#pragma once

#include <mutex>

#include "bbg/base/parallel.h"
#include "bbg/poly/sumcheck.h"

namespace bbg {

/// Proves the sum of `combine` of the `tables`, which has at most `degree` in each variable. It binds their
/// first variables to the challenges, and returns the challenges.
template <std::size_t degree, std::size_t count, class Combine>
Point prove_sum(Transcript& transcript, std::array<Multilinear, count>& tables, const Combine& combine,
                const SumcheckRounds& rounds, unsigned threads) {
  Point point;
  while (point.size() < rounds.count) {
    const std::size_t half = tables.front().size() / 2;
    std::array<Cubic, degree> message;
    std::mutex mutex;
    run_ranges(threads, half, 1 << 12, [&](std::size_t first, std::size_t end) {
      std::array<Cubic, degree> sums;
      for (std::size_t i = first; i < end; ++i) {
        std::array<Cubic, count> values;
        for (std::size_t table = 0; table < count; ++table) values[table] = tables[table][i];
        sums[0] += combine(values);
        std::array<Cubic, count> slopes;
        for (std::size_t table = 0; table < count; ++table) {
          slopes[table] = tables[table][half + i] - values[table];
          values[table] = tables[table][half + i];
        }
        for (std::size_t at = 1; at < degree; ++at) {
          for (std::size_t table = 0; table < count; ++table) values[table] += slopes[table];
          sums[at] += combine(values);
        }
      }
      const std::scoped_lock lock(mutex);
      for (std::size_t at = 0; at < degree; ++at) message[at] += sums[at];
    });
    for (const Cubic& value : message) transcript.send(value);
    transcript.grind(rounds.grinding);
    point.push_back(transcript.challenge());
    for (Multilinear& table : tables) bind_first(table, point.back(), threads);
  }
  return point;
}

}  // namespace bbg
