#include "bbg/state/commit/transition.h"

#include <cassert>

#include "bbg/merkle/mmr.h"
#include "bbg/state/commit/epoch.h"
#include "bbg/state/commit/twin_rules.h"
#include "bbg/state/links/link_commitments.h"
#include "bbg/state/links/link_update.h"
#include "bbg/state/time_unit.h"

namespace bbg {
namespace {

template <class Leaf>
void append(MutableState& state, Tree list, std::uint64_t& length, const Leaf& leaf) {
  MmrAppend edits(length++, 1, [&](std::uint64_t, ByteWriter& item) { leaf.encode(item); });
  state.update(list, edits);
}

/// Public links fill the positions that `pending` has not given to other records.
void append_records(MutableState& state, const Pending& pending, const LinkDelta& delta,
                    std::uint64_t old_records) {
  assert(pending.ledger.records == old_records + delta.link_count + pending.records.size());
  LinkCommitments links(pending.suite, delta, pending.ledger.epoch);
  auto other = pending.records.begin();
  MmrAppend edits(old_records, pending.ledger.records - old_records,
                  [&](std::uint64_t index, ByteWriter& item) {
                    if (other == pending.records.end() || other->first != old_records + index)
                      return item.raw(links.next());
                    (other++)->second.encode(item);
                  });
  state.update(Tree::cyberlinks, edits);
  assert(other == pending.records.end());
}

}  // namespace

Checkpoint found_state(StateStore& state, const Genesis& genesis) {
  const HashSuite& suite = hash_suite(genesis.suite);
  Ledger{.clock = genesis.time, .rules = genesis.rules, .founder = neuron_id(suite, genesis.founder)}.write(
      state);
  return {suite, genesis.id(), 0, state.roots()};
}

struct Transition::Admitted {
  Pending pending;
  std::vector<const Signal*> signals;
  const Sealed* sealed = nullptr;

  Objection add(const Signal& signal) {
    Objection objection = admit(pending, signal);
    if (!objection) signals.push_back(&signal);
    return objection;
  }

  Objection add(const Sealed& entry) {
    Objection objection = admit(pending, entry);
    if (!objection) sealed = &entry;
    return objection;
  }
};

Transition::Transition(MutableState& state, Checkpoint parent, std::uint64_t t, UnixTime time,
                       const Runtime& runtime)
    : state_(state), parent_(std::move(parent)), t_(t), runtime_(runtime), ledger_(Ledger::read(state)) {
  ledger_.clock = std::max(ledger_.clock, time);
}

void Transition::follow(RulesVersion version) {
  if (version < ledger_.version) fail(ErrorKind::malformed, "its rules are older than those of its parent");
  if (ledger_.version == RulesVersion::first && version > ledger_.version)
    ledger_.frozen_records = ledger_.records;
  ledger_.version = version;
}

std::optional<Rejection> Transition::apply(const Batch& batch) {
  return std::visit([&](const auto& content) { return apply(batch, content); }, batch.content());
}

std::optional<Rejection> Transition::apply(const Batch& batch, const EpochStart& epoch) {
  if (epoch.number != ledger_.epoch + 1)
    fail(ErrorKind::malformed, "epoch ", epoch.number, " cannot follow epoch ", ledger_.epoch);
  append(state_, Tree::signals, ledger_.batches, BatchLeaf{batch.hash(), t_, 0});
  run_epoch(state_, ledger_, runtime_);
  return std::nullopt;
}

std::optional<Rejection> Transition::apply(const Batch& batch, const EdgeSetOrder& /*order*/) {
  append(state_, Tree::signals, ledger_.batches, BatchLeaf{batch.hash(), t_, 0});
  return std::nullopt;
}

std::optional<Rejection> Transition::apply(const Batch& batch, const SignalList& list) {
  Admitted admitted{{state_, parent_, ledger_}};
  if (const std::optional<Sealed>& sealed = list.sealed) {
    if (Objection objection = admitted.add(*sealed)) return Rejection{sealed->signals.front(), *objection};
  }
  for (const Signal& signal : list.signals) {
    if (Objection objection = admitted.add(signal)) return Rejection{signal.id, *objection};
  }
  carry_out(batch, admitted);
  return std::nullopt;
}

std::optional<Rejection> Transition::apply(const Batch& batch, const TwinList& list) {
  Pending pending(state_, parent_, ledger_);
  if (std::optional<Rejection> rejection = admit_twins(pending, list, parent_records_)) return rejection;
  pending.state.write_to(state_);
  append(state_, Tree::signals, ledger_.batches, BatchLeaf{batch.hash(), t_, 0});
  return std::nullopt;
}

std::vector<Rejection> Transition::merge(const Batch& batch) {
  return std::visit([&](const auto& content) { return this->merge(batch, content); }, batch.content());
}

// Epochs are numbered, so one that both sides ran counts once.
std::vector<Rejection> Transition::merge(const Batch& batch, const EpochStart& epoch) {
  if (epoch.number > ledger_.epoch) std::ignore = apply(batch, epoch);
  return {};
}

// The other side's EdgeSets were made from its own list of records, so they say nothing about this one.
std::vector<Rejection> Transition::merge(const Batch& /*batch*/, const EdgeSetOrder& /*order*/) {
  return {};
}

std::vector<Rejection> Transition::merge(const Batch& batch, const SignalList& list) {
  Admitted admitted{{state_, parent_, ledger_}};
  admitted.pending.is_merging = true;
  std::vector<Rejection> skipped;
  const auto skip_if = [&](const Objection& objection, std::span<const SignalId> ids) {
    for (const SignalId& id : ids) {
      if (!objection || admitted.pending.knows(id)) continue;
      skipped.push_back({id, *objection});
      admitted.pending.state.put(Tree::applied, id, AppliedLeaf{.skipped = true});
    }
    admitted.pending.keep();
  };
  if (const std::optional<Sealed>& sealed = list.sealed) skip_if(admitted.add(*sealed), sealed->signals);
  for (const Signal& signal : list.signals) skip_if(admitted.add(signal), {&signal.id, 1});
  carry_out(batch, admitted);
  return skipped;
}

std::vector<Rejection> Transition::merge(const Batch& /*batch*/, const TwinList& list) {
  Pending pending(state_, parent_, ledger_);
  merge_twins(pending, list, parent_records_);
  pending.state.write_to(state_);
  return {};
}

void Transition::carry_out(const Batch& batch, Admitted& admitted) {
  const Pending& pending = admitted.pending;
  pending.state.write_to(state_);
  const std::size_t count =
      admitted.signals.size() + (admitted.sealed != nullptr ? admitted.sealed->signals.size() : 0);
  if (count == 0) return;
  pending.spent.write_to(state_);
  const Ledger before = std::exchange(ledger_, pending.ledger);
  append(state_, Tree::signals, ledger_.batches, BatchLeaf{batch.hash(), t_, count});

  const LinkDelta delta(pending.suite, std::move(admitted.signals), admitted.sealed);
  LinkUpdate links(state_, pending.suite, delta, ledger_.epoch);
  // Each task has its own trees. The longest goes first.
  run_tasks(runtime_, "Updating trees",
            {
                [&] { links.update_particles(); },
                [&] { append_records(state_, pending, delta, before.records); },
                [&] { links.update_axons_in(); },
                [&] { links.update_axons_out(); },
                [&] { links.update_backing(); },
                [&] { Window().slide(state_, before.windowed_records(), ledger_.windowed_records()); },
            });
  links.mark_new_texts();
}

void Transition::finish() {
  take_snapshots();
  append(state_, Tree::accumulator, ledger_.ancestors, PastLeaf{parent_.root().as<Digest>(), parent_.t()});
  ledger_.write(state_);
}

void Transition::take_snapshots() {
  const Bytes snapshot = encoded(PastLeaf{parent_.bbg_root(), parent_.t()});
  EditList edits;
  for (std::size_t i = 0; i < time_unit_names.size(); ++i) {
    const auto unit = static_cast<TimeUnit>(i);
    const auto key = time_key(unit, time_index(unit, t_, ledger_.clock));
    if (!state_.value(Tree::time, key)) edits.put(key, snapshot);
  }
  state_.update(Tree::time, edits);
}

}  // namespace bbg
