// Taking the weight of spent links back out of the graph.
#pragma once

#include "bbg/state/ledger.h"
#include "bbg/state/overlay.h"
#include "bbg/state/records/record.h"

namespace bbg {

struct Withdrawal {
  Cid from;
  Cid to;
  std::uint64_t birth_epoch = 0;  ///< Tells the axon from a later one between the same ends.
  LinkTotals totals{};

  static auto fields(auto& self) { return std::tie(self.from, self.to, self.birth_epoch, self.totals); }
};

/// What spending a link made in `epoch` takes from `axon`: its decayed amount, capped by the axon's weight.
/// Returns nullopt if the axon that it went into has been pruned.
[[nodiscard]] std::optional<Withdrawal> worth_of(const LinkFields& link, std::uint64_t epoch,
                                                 const std::optional<Axon>& axon, const Ledger& ledger);

/// The leaf of the axon between two particles, read in order to take from it.
class AxonAccount {
 public:
  /// Keeps a reference to `state`.
  AxonAccount(Overlay& state, const HashSuite& suite, const Cid& from, const Cid& to)
      : state_(state),
        id_(axon_id(suite, from, to)),
        leaf_(state.leaf<ParticleLeaf>(Tree::particles, id_).value_or(ParticleLeaf())) {}

  [[nodiscard]] const std::optional<Axon>& axon() const { return leaf_.axon; }

  [[nodiscard]] bool covers(const Withdrawal& withdrawal) const {
    return axon() && axon()->birth_epoch == withdrawal.birth_epoch &&
           axon()->weight >= withdrawal.totals.weight;
  }

  /// Call it once, for a withdrawal that it covers. An axon with no weight left goes from `particles`,
  /// `axons_out` and `axons_in`, and a particle with no axon left is erased too.
  void withdraw(const Withdrawal& withdrawal);

 private:
  Overlay& state_;
  Cid id_;
  ParticleLeaf leaf_;
};

}  // namespace bbg
