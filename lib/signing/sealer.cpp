#include "bbg/signing/sealer.h"

#include <set>

#include "bbg/state/fields.h"

namespace bbg {
namespace {

class Sealer {
 public:
  Sealer(StateReader& state, const Checkpoint& checkpoint, const SigningKey& sender)
      : pending_(state, checkpoint, Ledger::read(state)), sender_(sender) {}

  Objection add(const Signal& signal) {
    if (Objection objection = pending_.authenticate(signal)) return objection;
    if (pending_.knows(signal.id) || !signals_.insert(signal.id).second) return std::string(replayed_signal);
    if (!signal.salt) return "it has no salt, so its id could give it away; make it with 'bbg signal sign'";
    if (signal.principal || !signal.grants.empty())
      return "a signal that allows a key, or acts for another neuron, cannot be private";
    if (signal.total_amount > max_amount - staked_)
      return concat("the amounts add up to more than ", max_amount);
    staked_ += signal.total_amount;

    const NeuronId id = neuron_id(pending_.suite, signal.header.signer);
    SealedNeuron& neuron = neurons_.try_emplace(id, SealedNeuron{id}).first->second;
    neuron.staked += signal.total_amount;
    for (const Operation& operation : signal.operations) {
      if (Objection objection = add_spend(neuron, std::get_if<Unlink>(&operation))) return objection;
    }
    return add_links(id, signal);
  }

  Bytes finish() {
    Sealed sealed{.signals = {signals_.begin(), signals_.end()}, .sender = sender_.public_key()};
    for (const auto& [id, neuron] : neurons_) sealed.neurons.push_back(neuron);
    for (auto& [cid, end] : ends_) {
      end.place = sealed.particles.size();
      sealed.particles.push_back(end.particle);
    }
    for (auto& [ends, axon] : axons_) {
      axon.place = sealed.axons.size();
      sealed.axons.push_back({ends_.at(ends.first).place, ends_.at(ends.second).place, axon.totals});
    }
    for (auto& [commitment, link] : links_) {
      link.note.axon = link.axon->place;
      sealed.records.push_back(
          {commitment, SealedRecord::Note::load(link.key->lock(commitment, encoded(link.note)).data())});
    }
    if (!removals_.empty()) sealed.spends = spends();
    ByteWriter out;
    write_fields(out, sealed);
    return out.copy();
  }

 private:
  struct End {
    ListedParticle particle;
    std::uint64_t place = 0;
  };

  struct NewAxon {
    LinkTotals totals{};
    std::uint64_t place = 0;
  };

  struct NewLink {
    const NoteKey* key;
    const NewAxon* axon;
    LinkNote note;
  };

  Objection add_spend(SealedNeuron& neuron, const Unlink* unlink) {
    if (unlink == nullptr || !unlink->blinding)
      return "only links, and spends of private links, can be private";
    SpentLink spent;
    if (Objection objection = pending_.unlink(neuron.id, *unlink, spent)) return objection;
    pending_.keep();
    neuron.released += unlink->link.amount;
    neuron.refunded += spent.refund();
    removals_.push_back(spent.removal);
    if (!spent.withdrawal) return std::nullopt;
    const auto [entry, is_new] =
        withdrawals_.try_emplace(pair_of(unlink->link.from, unlink->link.to), *spent.withdrawal);
    if (!is_new) entry->second.totals.add(spent.withdrawal->totals);
    return std::nullopt;
  }

  Objection add_links(const NeuronId& owner, const Signal& signal) {
    std::optional<NoteKey>& key = keys_[owner];
    if (!key) key = NoteKey::between(sender_, signal.header.signer);
    if (!key) return "no note can be encrypted to its key";

    const LargeVector<Cid> cids = cids_of(pending_.suite, signal.particles);
    for (std::size_t i = 0; i < cids.size(); ++i) {
      if (signal.particles[i].is_text || !ends_.contains(cids[i])) ends_[cids[i]] = {signal.particles[i]};
    }
    for (std::uint64_t number = 0; const Link& link : signal.links) {
      const LinkFields fields{cids[link.from], cids[link.to], link.amount, link.valence, signal.header.time};
      const Digest blinding = blinding_of(pending_.suite, *signal.salt, number++);
      NewAxon& axon = axons_[{fields.from, fields.to}];
      axon.totals.add(LinkTotals::of(link.amount, link.valence));
      const Digest commitment =
          open_private_link(pending_.suite, owner, fields, blinding).leaf(pending_.suite).commitment;
      if (!links_
               .try_emplace(commitment,
                            NewLink{&*key, &axon, {0, link.amount, link.valence, fields.time, blinding}})
               .second)
        return "it has the salt of another signal";
    }
    return std::nullopt;
  }

  SealedSpends spends() {
    std::ranges::sort(removals_);
    const Ledger& ledger = pending_.ledger;
    SealedSpends spends{ledger.epoch, ledger.records,
                        hash_candidates(pending_.state, pending_.suite, removals_, ledger.records),
                        removals_};
    for (const auto& [ends, withdrawal] : withdrawals_) spends.withdrawals.push_back(withdrawal);
    return spends;
  }

  Pending pending_;
  const SigningKey& sender_;
  std::uint64_t staked_ = 0;

  std::set<SignalId> signals_;
  std::map<NeuronId, SealedNeuron> neurons_;
  std::map<NeuronId, std::optional<NoteKey>> keys_;
  std::map<Cid, End> ends_;
  std::map<std::pair<Cid, Cid>, NewAxon> axons_;
  std::map<Digest, NewLink> links_;
  std::vector<Removal> removals_;
  std::map<CidPair, Withdrawal> withdrawals_;
};

}  // namespace

SigningKey throwaway_key() {
  KeySeed seed;
  fill_random(seed.bytes);
  return SigningKey(seed);
}

std::variant<Bytes, Rejection> seal(StateReader& state, const Checkpoint& checkpoint,
                                    std::span<const Signal> signals, const SigningKey& sender) {
  Sealer sealer(state, checkpoint, sender);
  for (const Signal& signal : signals) {
    if (Objection objection = sealer.add(signal)) return Rejection{signal.id, *objection};
  }
  return sealer.finish();
}

}  // namespace bbg
