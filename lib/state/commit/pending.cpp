#include "bbg/state/commit/pending.h"

#include "bbg/merkle/mmr.h"
#include "bbg/state/links/twin_chain.h"
#include "bbg/state/records/spent_records.h"

namespace bbg {
namespace {

constexpr std::string_view spent_before = "has already been spent";

Objection cannot_spend(const RecordName& name, std::string_view why) {
  return concat("it spends record ", name.number, " of signal ", name.signal, ", which ", why);
}

bool was_skipped(StateReader& state, const SignalId& signal) {
  return state.leaf<AppliedLeaf>(Tree::applied, signal).value_or(AppliedLeaf()).skipped;
}

}  // namespace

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

Objection Pending::find(const RecordName& name, const std::function<Opening(std::uint64_t)>& open,
                        OpenedRecord& result) {
  const std::optional<RecordPlace> place = place_of(state, name);
  const auto leaf = place ? state.leaf<RecordLeaf>(Tree::cyberlinks, mmr_key(place->position)) : std::nullopt;
  if (!leaf) return cannot_spend(name, "no earlier batch here has made");
  result = {*place, open(place->epoch)};
  if (!leaf->is_same_record(result.opening.leaf(suite)))
    return cannot_spend(name, "is another neuron's, or not as the signal describes it");
  return std::nullopt;
}

bool Pending::mark_spent(const OpenedRecord& record, Removal& removal) {
  SpentRecords spends(state, spent, suite, ledger);
  if (!record.opening.is_private) return spends.add_public(state, record.opening, record.place.position);
  removal = Window().removal_of(suite, record.opening, record.place.position);
  return spends.add_private(state, removal);
}

Objection Pending::spend(const RecordName& name, const std::function<Opening(std::uint64_t)>& open,
                         Removal& removal) {
  OpenedRecord record;
  if (Objection objection = find(name, open, record)) return objection;
  return mark_spent(record, removal) ? Objection() : cannot_spend(name, spent_before);
}

Objection Pending::unlink(const NeuronId& owner, const Unlink& unlink, SpentLink& result) {
  const bool may_be_gone = is_merging && ledger.version >= RulesVersion::second && !unlink.blinding;
  result.was_gone = may_be_gone && was_skipped(state, unlink.record.signal);
  if (result.was_gone) return std::nullopt;

  const LinkFields& link = unlink.link;
  const auto open = [&](std::uint64_t epoch) {
    return unlink.blinding ? open_private_link(suite, owner, link, *unlink.blinding)
                           : open_public_link(suite, owner, link, epoch, unlink.record);
  };
  OpenedRecord record;
  if (Objection objection = find(unlink.record, open, record)) return objection;
  if (!unlink.blinding) record.place = twin_chain(state, record.place).back();
  result.was_gone = !mark_spent(record, result.removal);
  if (result.was_gone) return may_be_gone ? Objection() : cannot_spend(unlink.record, spent_before);
  result.withdrawal = withdraw(link, record.place.epoch);
  return std::nullopt;
}

std::optional<Withdrawal> Pending::withdraw(const LinkFields& link, std::uint64_t epoch) {
  AxonAccount account(state, suite, link.from, link.to);
  const std::optional<Withdrawal> withdrawal = worth_of(link, epoch, account.axon(), ledger);
  if (withdrawal) account.withdraw(*withdrawal);
  return withdrawal;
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
