// Taking the weight of spent links back out of the graph.
#pragma once

#include "bbg/state/ledger.h"
#include "bbg/state/overlay.h"
#include "bbg/state/record.h"

namespace bbg {

struct Withdrawal {
  Cid from;
  Cid to;
  std::uint64_t birth_epoch = 0;  ///< Tells the axon from a later one between the same ends.
  LinkTotals totals{};

  static auto fields(auto& self) { return std::tie(self.from, self.to, self.birth_epoch, self.totals); }
};

/// What spending a link made in `epoch` takes from `axon`: its decayed amount, capped by the axon's weight.
/// Nothing if the axon that it went into has been pruned.
[[nodiscard]] std::optional<Withdrawal> worth_of(const LinkFields& link, std::uint64_t epoch,
                                                 const std::optional<Axon>& axon, const Ledger& ledger);

[[nodiscard]] std::optional<Axon> axon_between(StateReader& state, const HashSuite& suite, const Cid& from,
                                               const Cid& to);

/// An axon with no weight left goes from all three trees, and so does a particle with no axon left.
/// False, with nothing changed, if the axon is not there or is too light.
[[nodiscard]] bool withdraw(Overlay& state, const HashSuite& suite, const Withdrawal& withdrawal);

}  // namespace bbg
