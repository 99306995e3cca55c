#include "bbg/state/withdrawal.h"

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

std::optional<Axon> axon_between(StateReader& state, const HashSuite& suite, const Cid& from, const Cid& to) {
  return state.leaf<ParticleLeaf>(Tree::particles, axon_id(suite, from, to)).value_or(ParticleLeaf()).axon;
}

bool withdraw(Overlay& state, const HashSuite& suite, const Withdrawal& withdrawal) {
  const auto& [from, to, birth_epoch, totals] = withdrawal;
  const Cid id = axon_id(suite, from, to);
  ParticleLeaf leaf = state.leaf<ParticleLeaf>(Tree::particles, id).value_or(ParticleLeaf());
  if (!leaf.axon || leaf.axon->birth_epoch != birth_epoch || leaf.axon->weight < totals.weight) return false;

  leaf.axon->take(totals);
  if (leaf.axon->weight == 0) {
    leaf.axon.reset();
    state.erase(Tree::axons_out, pair_of(from, to));
    state.erase(Tree::axons_in, pair_of(to, from));
  }
  store(state, id, leaf);
  drain_end(state, from, totals.weight);
  if (to != from) drain_end(state, to, totals.weight);
  return true;
}

}  // namespace bbg
