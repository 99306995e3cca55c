#include "bbg/repo/commits/touched_axons.h"

namespace bbg {

ParticleRef particle_named_like(std::string_view name) {
  const bool is_no_cid = name.starts_with(cid_prefix) && !Cid::from_hex(name.substr(cid_prefix.size()));
  return is_no_cid ? ParticleRef{name} : ParticleRef::parse(name);
}

std::vector<CidPair> axons_touched(const Batch& batch, const HashSuite& suite, const Cid& particle,
                                   const std::function<bool(const SignalId&)>& counts) {
  std::vector<CidPair> touched;
  const auto note = [&](const Cid& from, const Cid& to) {
    if (from == particle || to == particle) touched.push_back(pair_of(from, to));
  };
  for (const Signal& signal : batch.signals()) {
    if (!counts(signal.id)) continue;
    const LargeVector<Cid> cids = cids_of(suite, signal.particles);
    for (const Link& link : signal.links) note(cids[link.from], cids[link.to]);
    for (const Operation& operation : signal.operations) {
      if (const auto* unlink = std::get_if<Unlink>(&operation)) note(unlink->link.from, unlink->link.to);
    }
  }
  const std::optional<Sealed>& sealed = batch.sealed();
  if (!sealed || !counts(sealed->signals.front())) return touched;
  const LargeVector<Cid> cids = cids_of(suite, sealed->particles);
  for (const SealedAxon& axon : sealed->axons) note(cids[axon.from], cids[axon.to]);
  if (!sealed->spends) return touched;
  for (const Withdrawal& withdrawal : sealed->spends->withdrawals) note(withdrawal.from, withdrawal.to);
  return touched;
}

}  // namespace bbg
