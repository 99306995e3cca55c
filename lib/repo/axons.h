// Lists axons (weighted edges) and their ends in bulk, for export and diff. Lists of axons are sorted by
// name.
#pragma once

#include "bbg/state/state.h"

namespace bbg {

/// An axon, with its ends spelled as a user would type them. A weight of 0 means that there is no such axon.
struct AxonWeights {
  std::string from;
  std::string to;
  std::uint64_t weight = 0;
  std::uint64_t old_weight = 0;  ///< Set only by `changed_axons`.

  auto operator<=>(const AxonWeights&) const = default;
};

/// Every axon in `state`.
[[nodiscard]] std::vector<AxonWeights> all_axons(StateReader& state);

/// The axons on paths of at most `depth` links from `centre`, whichever way the links point.
[[nodiscard]] std::vector<AxonWeights> axons_around(StateReader& state, const HashSuite& suite,
                                                    const Cid& centre, std::uint64_t depth);

struct ParticleTotals {
  std::string name;
  std::uint64_t energy = 0;
  std::uint64_t rank = 0;
};

/// The ends of all axons, from the highest rank down, and then by name.
[[nodiscard]] std::vector<ParticleTotals> all_particles(StateReader& state);

/// The axons whose weights differ.
[[nodiscard]] std::vector<AxonWeights> changed_axons(ProvableState& before, ProvableState& after);

/// The signals that `after` records as skipped and `before` does not.
[[nodiscard]] std::vector<SignalId> newly_skipped(ProvableState& before, ProvableState& after);

}  // namespace bbg
