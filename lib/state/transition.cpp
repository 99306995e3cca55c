#include "bbg/state/transition.h"

#include "bbg/merkle/mmr.h"
#include "bbg/state/leaves.h"
#include "bbg/state/link_update.h"
#include "bbg/state/mutator_set.h"
#include "bbg/state/time_unit.h"

namespace bbg {
namespace {

template <class Leaf>
void append(StateStore& state, Tree list, std::uint64_t& length, const Leaf& leaf) {
  MmrAppend edits(length++, 1, [&](std::uint64_t, ByteWriter& item) { leaf.encode(item); });
  state.update(list, edits);
}

template <class Key, class Leaf>
void put_all(StateStore& state, Tree tree, const std::map<Key, Leaf>& leaves) {
  EditList edits;
  for (const auto& [key, leaf] : leaves) edits.put(key, encoded(leaf));
  state.update(tree, edits);
}

}  // namespace

Checkpoint found_state(StateStore& state, const Genesis& genesis) {
  Ledger{.clock = genesis.time}.write(state);
  return {hash_suite(genesis.suite), genesis.id(), 0, state.roots()};
}

/// The effects of the signals admitted so far, held back until the whole batch is known to be good.
struct Transition::Admission {
  Ledger ledger;
  std::vector<const Signal*> signals;
  std::map<NeuronId, NeuronLeaf> neurons;
  std::map<SignalId, AppliedLeaf> applied;
};

Transition::Transition(StateStore& state, Checkpoint parent, std::uint64_t t, UnixTime time,
                       const Runtime& runtime)
    : state_(state), parent_(std::move(parent)), t_(t), runtime_(runtime), ledger_(Ledger::read(state)) {
  ledger_.clock = std::max(ledger_.clock, time);
}

std::optional<Rejection> Transition::apply(const Batch& batch) {
  Admission admission{ledger_};
  for (const Signal& signal : batch.signals()) {
    if (is_known(signal, admission)) return Rejection{signal.id, "it has already been applied or skipped"};
    if (std::optional<std::string> reason = admit(signal, admission)) return Rejection{signal.id, *reason};
  }
  carry_out(batch, admission);
  return std::nullopt;
}

std::vector<Rejection> Transition::merge(const Batch& batch) {
  Admission admission{ledger_};
  std::vector<Rejection> skipped;
  for (const Signal& signal : batch.signals()) {
    if (is_known(signal, admission)) continue;
    if (std::optional<std::string> reason = admit(signal, admission)) {
      skipped.push_back({signal.id, *reason});
      admission.applied[signal.id] = {.skipped = true};
    }
  }
  carry_out(batch, admission);
  return skipped;
}

bool Transition::is_known(const Signal& signal, const Admission& admission) {
  return admission.applied.contains(signal.id) || state_.value(Tree::applied, signal.id);
}

std::optional<std::string> Transition::admit(const Signal& signal, Admission& admission) {
  if (signal.header.genesis != parent_.genesis()) return "it was made for another repository";
  if (!signal.is_signed()) return "its signature is not valid";

  const NeuronId id = neuron_id(parent_.suite(), signal.header.signer);
  NeuronLeaf neuron = admission.neurons.contains(id)
                          ? admission.neurons[id]
                          : state_.leaf<NeuronLeaf>(Tree::neurons, id).value_or(NeuronLeaf());
  Ledger& ledger = admission.ledger;

  // Every weight and energy is a part of the focus issued, so this one bound covers them all.
  const std::uint64_t grant = signal.total_amount - std::min(signal.total_amount, neuron.focus);
  if (grant > max_amount - ledger.issued_focus) {
    return concat("it would take the sum of all amounts past ", max_amount);
  }
  ledger.issued_focus += grant;
  neuron.focus = neuron.focus + grant - signal.total_amount;
  neuron.stake += signal.total_amount;

  admission.signals.push_back(&signal);
  admission.neurons[id] = neuron;
  admission.applied[signal.id] = {ledger.epoch, ledger.records, signal.links.size()};
  ledger.records += signal.links.size();
  return std::nullopt;
}

void Transition::carry_out(const Batch& batch, Admission& admission) {
  put_all(state_, Tree::applied, admission.applied);
  if (admission.signals.empty()) return;
  put_all(state_, Tree::neurons, admission.neurons);
  const Ledger before = std::exchange(ledger_, admission.ledger);
  append(state_, Tree::signals, ledger_.batches, BatchLeaf{batch.hash(), t_, admission.signals.size()});

  const HashSuite& suite = parent_.suite();
  const LinkDelta delta(suite, std::move(admission.signals));
  LinkUpdate links(state_, suite, delta, ledger_.epoch);
  // Each task has its own trees. The longest goes first.
  run_tasks(runtime_, "Updating trees",
            {
                [&] { links.update_particles(); },
                [&] { commit_links(state_, suite, delta, before.records, before.epoch); },
                [&] { links.update_axons_in(); },
                [&] { links.update_axons_out(); },
                [&] { slide_window(state_, before.records, ledger_.records); },
            });
  links.mark_new_texts();
}

Checkpoint Transition::finish() {
  take_snapshots();
  append(state_, Tree::accumulator, ledger_.ancestors, PastLeaf{parent_.root().as<Digest>(), parent_.t()});
  ledger_.write(state_);
  return {parent_.suite(), parent_.genesis(), t_, state_.roots()};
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
