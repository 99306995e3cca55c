// What the links of a batch add up to, worked out without reading any state.
//
// Particles are sorted by cid once. From then on a particle is its *rank* in that order, so the orders
// of both directional trees come from counting sorts of small numbers.
#pragma once

#include "bbg/state/batch.h"

namespace bbg {

struct AxonDelta {
  std::uint32_t from;  ///< Ranks.
  std::uint32_t to;
  std::uint64_t weight;
  std::uint64_t stake_yes;
  std::uint64_t stake_no;
  std::int64_t meta_score;
};

struct LinkDelta {
  /// The amounts of `batch` must add up to at most `max_amount`.
  LinkDelta(const HashSuite& suite, const Batch& batch);

  // By rank.
  LargeVector<Cid> cids;
  LargeVector<std::string_view> texts;  ///< Empty where the batch gives none.
  LargeVector<std::uint64_t> energies;

  /// For each signal, the rank of each particle that it lists.
  std::vector<LargeVector<std::uint32_t>> ranks;

  /// In order of (from, to).
  LargeVector<AxonDelta> axons;
};

}  // namespace bbg
