#include "bbg/state/links/withdrawal.h"

#include <cassert>

namespace bbg {
namespace {

void store(Overlay& state, const Cid& cid, const ParticleLeaf& leaf) {
  leaf.is_needed() ? state.put(Tree::particles, cid, leaf) : state.erase(Tree::particles, cid);
}

void drain_end(Overlay& state, const Cid& cid, std::uint64_t energy) {
  std::optional<ParticleLeaf> leaf = state.leaf<ParticleLeaf>(Tree::particles, cid);
  if (!leaf || leaf->energy < energy)
    fail(ErrorKind::malformed, "particle ", cid, " has less energy than its axons");
  leaf->energy -= energy;
  store(state, cid, *leaf);
}

}  // namespace

std::optional<Withdrawal> worth_of(const LinkFields& link, std::uint64_t epoch,
                                   const std::optional<Axon>& axon, const Ledger& ledger) {
  if (!axon || epoch < axon->birth_epoch) return std::nullopt;
  const std::uint64_t refund =
      std::min(ledger.rules.decayed(link.amount, ledger.epoch - epoch), axon->weight);
  return Withdrawal{link.from, link.to, axon->birth_epoch, LinkTotals::of(refund, link.valence)};
}

void AxonAccount::withdraw(const Withdrawal& withdrawal) {
  assert(covers(withdrawal));
  const auto& [from, to, birth_epoch, totals] = withdrawal;
  leaf_.axon.value().take(totals);
  if (leaf_.axon->weight == 0) {
    leaf_.axon.reset();
    state_.erase(Tree::axons_out, pair_of(from, to));
    state_.erase(Tree::axons_in, pair_of(to, from));
  }
  store(state_, id_, leaf_);
  drain_end(state_, from, totals.weight);
  if (to != from) drain_end(state_, to, totals.weight);
}

}  // namespace bbg
