// What the links of some signals add up to, worked out without reading any state.
//
// Particles are sorted by cid once. From then on a particle is its *rank* in that order, so the orders of
// `axons_out` and `axons_in` come from counting sorts of small numbers.
#pragma once

#include "bbg/state/signals/sealed.h"
#include "bbg/state/signals/signal.h"

namespace bbg {

struct AxonDelta {
  std::uint32_t from;  ///< `from` and `to` are ranks: indexes into `LinkDelta::cids`.
  std::uint32_t to;
  LinkTotals totals;
};

struct LinkDelta {
  /// Keeps pointers into the signals and into `sealed`, which may be null. Their amounts must add up to at
  /// most `max_amount`.
  LinkDelta(const HashSuite& suite, std::vector<const Signal*> admitted, const Sealed* sealed);

  std::vector<const Signal*> signals;
  std::size_t link_count = 0;  ///< The links in `signals`, without sealed ones.

  // Indexed by rank.
  LargeVector<Cid> cids;
  LargeVector<std::string_view> texts;  ///< Empty where no signal gives one.
  LargeVector<std::uint64_t> energies;

  /// For each signal, the rank of each particle that it lists.
  std::vector<LargeVector<std::uint32_t>> ranks;

  /// In order of (from, to).
  LargeVector<AxonDelta> axons;
};

}  // namespace bbg
