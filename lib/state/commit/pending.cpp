#include "bbg/state/commit/pending.h"

#include "bbg/merkle/mmr.h"
#include "bbg/state/records/spent_records.h"

namespace bbg {

std::optional<RecordPlace> place_of(StateReader& state, const RecordName& name) {
  const auto applied = state.leaf<AppliedLeaf>(Tree::applied, name.signal);
  if (!applied || name.number >= applied->records) return std::nullopt;
  return RecordPlace{applied->first_record + name.number, applied->epoch};
}

Objection Pending::authenticate(const Signal& signal) const {
  if (signal.header.genesis != genesis_) return "it was made for another repository";
  if (!signal.is_signed()) return "its signature is not valid";
  return std::nullopt;
}

Objection Pending::spend(const RecordName& name, const std::function<Opening(std::uint64_t)>& open,
                         Removal& removal) {
  const auto objection = [&](std::string_view why) {
    return concat("it spends record ", name.number, " of signal ", name.signal, ", which ", why);
  };
  const std::optional<RecordPlace> place = place_of(state, name);
  const auto leaf = place ? state.leaf<RecordLeaf>(Tree::cyberlinks, mmr_key(place->position)) : std::nullopt;
  if (!leaf) return objection("no earlier batch here has made");

  const Opening opening = open(place->epoch);
  if (!leaf->is_same_record(opening.leaf(suite)))
    return objection("is another neuron's, or not as the signal describes it");
  SpentRecords spends(state, spent, suite, ledger);
  if (opening.is_private) removal = Window().removal_of(suite, opening, place->position);
  if (!(opening.is_private ? spends.add_private(state, removal)
                           : spends.add_public(state, opening, place->position)))
    return objection("has already been spent");
  return std::nullopt;
}

Objection Pending::unlink(const NeuronId& owner, const Unlink& unlink, SpentLink& result) {
  const LinkFields& link = unlink.link;
  std::uint64_t made_in = 0;
  const auto open = [&](std::uint64_t epoch) {
    made_in = epoch;
    return unlink.blinding ? open_private_link(suite, owner, link, *unlink.blinding)
                           : open_public_link(suite, owner, link, epoch, unlink.record);
  };
  if (Objection objection = spend(unlink.record, open, result.removal)) return objection;
  AxonAccount account(state, suite, link.from, link.to);
  result.withdrawal = worth_of(link, made_in, account.axon(), ledger);
  if (result.withdrawal) account.withdraw(*result.withdrawal);
  return std::nullopt;
}

void Pending::keep() {
  state.keep();
  spent.keep();
  settled_ = ledger;
}

void Pending::undo() {
  state.undo();
  spent.undo();
  ledger = settled_;
  while (!records.empty() && records.back().first >= ledger.records) records.pop_back();
}

}  // namespace bbg
