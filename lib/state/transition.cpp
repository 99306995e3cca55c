#include "bbg/state/transition.h"

#include <atomic>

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

void run_with_progress(unsigned threads, std::vector<Task> tasks, Reporter& reporter) {
  std::atomic<std::size_t> done = 0;
  reporter.progress("Updating trees", 0, tasks.size());
  for (Task& task : tasks) {
    task = [&, work = std::move(task)] {
      work();
      reporter.progress("Updating trees", ++done, tasks.size());
    };
  }
  run_tasks(threads, tasks);
}

}  // namespace

Checkpoint found_state(StateStore& state, const Genesis& genesis) {
  Ledger{.clock = genesis.time}.write(state);
  return {hash_suite(genesis.suite), genesis.id(), 0, state.roots()};
}

/// The effects of the signals admitted so far, held back until the whole batch is known to be good.
struct Transition::Admission {
  Ledger ledger;
  std::map<NeuronId, NeuronLeaf> neurons;
  std::map<SignalId, AppliedLeaf> applied;
};

Transition::Transition(StateStore& state, Checkpoint parent, std::uint64_t t, UnixTime time)
    : state_(state), parent_(std::move(parent)), t_(t), ledger_(Ledger::read(state)) {
  ledger_.clock = std::max(ledger_.clock, time);
}

std::optional<Rejection> Transition::apply(const Batch& batch, unsigned threads, Reporter& reporter) {
  Admission admission{ledger_};
  for (const Signal& signal : batch.signals()) {
    if (std::optional<std::string> reason = admit(signal, admission)) return Rejection{signal.id, *reason};
  }

  const HashSuite& suite = parent_.suite();
  const Ledger before = std::exchange(ledger_, admission.ledger);
  const LinkDelta delta(suite, batch);
  LinkUpdate links(state_, suite, delta, ledger_.epoch);
  // Each task has its own trees. The longest goes first.
  run_with_progress(threads,
                    {
                        [&] { links.update_particles(); },
                        [&] { commit_links(state_, suite, batch, delta, before.records, before.epoch); },
                        [&] { links.update_axons_in(); },
                        [&] { links.update_axons_out(); },
                        [&] { slide_window(state_, before.records, admission.ledger.records); },
                    },
                    reporter);
  links.mark_new_texts();
  record(batch, admission);
  return std::nullopt;
}

std::optional<std::string> Transition::admit(const Signal& signal, Admission& admission) {
  if (signal.header.genesis != parent_.genesis()) return "it was made for another repository";
  if (!signal.is_signed()) return "its signature is not valid";
  if (admission.applied.contains(signal.id) || state_.find<AppliedLeaf>(Tree::applied, signal.id)) {
    return "it has already been applied";
  }

  const NeuronId id = neuron_id(parent_.suite(), signal.header.signer);
  if (!admission.neurons.contains(id)) {
    admission.neurons[id] = state_.find<NeuronLeaf>(Tree::neurons, id).value_or(NeuronLeaf());
  }
  NeuronLeaf& neuron = admission.neurons[id];
  Ledger& ledger = admission.ledger;

  // Every weight and energy is a part of the focus issued, so this one bound covers them all.
  const std::uint64_t grant = signal.total_amount - std::min(signal.total_amount, neuron.focus);
  if (grant > max_amount - ledger.issued_focus) {
    return concat("it would take the sum of all amounts past ", max_amount);
  }
  ledger.issued_focus += grant;
  neuron.focus = neuron.focus + grant - signal.total_amount;
  neuron.stake += signal.total_amount;

  admission.applied[signal.id] = {ledger.epoch, ledger.records, signal.links.size()};
  ledger.records += signal.links.size();
  return std::nullopt;
}

void Transition::record(const Batch& batch, Admission& admission) {
  put_all(state_, Tree::neurons, admission.neurons);
  put_all(state_, Tree::applied, admission.applied);
  append(state_, Tree::signals, ledger_.batches, BatchLeaf{batch.hash(), t_, batch.signals().size()});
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
    if (!state_.find_value(Tree::time, key)) edits.put(key, snapshot);
  }
  state_.update(Tree::time, edits);
}

}  // namespace bbg
