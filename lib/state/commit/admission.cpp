#include "bbg/state/commit/admission.h"

#include "bbg/state/commit/operation_rules.h"
#include "bbg/state/links/delegates.h"
#include "bbg/state/records/spent_records.h"

namespace bbg {
namespace {

Objection settle(Pending& pending, Objection objection) {
  objection ? pending.undo() : pending.keep();
  return objection;
}

void mark_applied(Pending& pending, const SignalId& id, std::uint64_t first_record) {
  const Ledger& ledger = pending.ledger;
  pending.state.put(Tree::applied, id,
                    AppliedLeaf{ledger.epoch, first_record, ledger.records - first_record});
}

Objection check_authority(Pending& pending, const Signal& signal) {
  if (signal.needs_second_rules() && pending.ledger.version < RulesVersion::second)
    return "it needs rules 2, and its commit has rules 1";
  if (signal.principal && !is_delegate(pending.state, *signal.principal, signal.header.signer)) {
    return concat("neuron ", *signal.principal, " does not allow the key ", signal.header.signer,
                  " to sign for it; see 'bbg key allow'");
  }
  return std::nullopt;
}

Objection try_signal(Pending& pending, const Signal& signal) {
  if (pending.knows(signal.id)) return std::string(replayed_signal);
  if (Objection objection = pending.authenticate(signal)) return objection;
  if (Objection objection = check_authority(pending, signal)) return objection;
  const std::uint64_t first_record = pending.ledger.records;
  pending.ledger.records += signal.links.size();

  OperationRules rules(pending, signal, first_record);
  for (const Operation& operation : signal.operations) {
    if (Objection objection = std::visit(rules, operation)) return objection;
  }
  for (const KeyGrant& grant : signal.grants) rules.grant(grant);
  if (signal.is_marked) pending.state.put(Tree::marked, signal.id, EmptyLeaf());
  mark_applied(pending, signal.id, first_record);
  return rules.finish();
}

Objection try_spends(Pending& pending, const SealedSpends& spends) {
  if (spends.epoch != pending.ledger.epoch) return "its batch's private spends were valued in another epoch";
  if (spends.records > pending.ledger.records ||
      spends.candidates != hash_candidates(pending.state, pending.suite, spends.removals, spends.records)) {
    return "its batch's private spends were made against a list of records that has been reordered, or moved "
           "to other epochs";
  }
  SpentRecords spent(pending.state, pending.spent, pending.suite, pending.ledger);
  for (const Removal& removal : spends.removals) {
    if (!spent.add_private(pending.state, removal))
      return "its batch spends a private record that has already been spent";
  }
  for (const Withdrawal& withdrawal : spends.withdrawals) {
    AxonAccount account(pending.state, pending.suite, withdrawal.from, withdrawal.to);
    if (!account.covers(withdrawal))
      return "its batch's private spends take weight that an axon no longer has";
    account.withdraw(withdrawal);
  }
  return std::nullopt;
}

Objection try_sealed(Pending& pending, const Sealed& sealed) {
  if (std::ranges::any_of(sealed.signals, [&](const SignalId& id) { return pending.knows(id); }))
    return "it is sealed together with a signal that has already been applied or skipped";
  if (Objection objection = sealed.spends ? try_spends(pending, *sealed.spends) : std::nullopt)
    return objection;

  for (const SealedNeuron& totals : sealed.neurons) {
    NeuronLeaf neuron = pending.state.leaf<NeuronLeaf>(Tree::neurons, totals.id).value_or(NeuronLeaf());
    if (totals.released > neuron.stake) return concat("neuron ", totals.id, " has less stake than it spends");
    neuron.stake -= totals.released;
    neuron.focus += totals.refunded;
    if (Objection objection = stake_focus(totals.id, neuron, totals.staked, pending.ledger)) return objection;
    pending.state.put(Tree::neurons, totals.id, neuron);
  }
  const std::uint64_t first_record = pending.ledger.records;
  for (const SealedRecord& record : sealed.records)
    pending.append({record.commitment, true, pending.ledger.epoch});
  for (const SignalId& id : sealed.signals) mark_applied(pending, id, first_record);
  return std::nullopt;
}

}  // namespace

Objection admit(Pending& pending, const Signal& signal) {
  return settle(pending, try_signal(pending, signal));
}

Objection admit(Pending& pending, const Sealed& sealed) {
  return settle(pending, try_sealed(pending, sealed));
}

}  // namespace bbg
