// The few numbers of the state that belong to no particle or neuron. They are leaves of a tree like
// everything else, so a proof can read them. A zero has no leaf.
#pragma once

#include "bbg/base/calendar.h"
#include "bbg/state/rules.h"
#include "bbg/state/state.h"

namespace bbg {

struct Ledger {
  UnixTime clock = 0;  ///< The latest time of any commit so far.
  std::uint64_t epoch = 0;
  /// Always equal to all neurons' focus, plus all axons' weights, plus `decay_pool`.
  std::uint64_t issued_focus = 0;
  std::uint64_t decay_pool = 0;
  std::uint64_t records = 0;    ///< The length of `cyberlinks`.
  std::uint64_t batches = 0;    ///< The length of `signals`.
  std::uint64_t ancestors = 0;  ///< The length of `accumulator`.
  Rules rules;
  NeuronId founder;  ///< Kept only if the rules are staked.
  RulesVersion version = RulesVersion::first;
  std::uint64_t frozen_records = 0;  ///< The length of `cyberlinks` when rules 2 began.

  /// How many records the mutator set's window has followed. Under rules 2 it stands still.
  [[nodiscard]] std::uint64_t windowed_records() const {
    return version == RulesVersion::first ? records : frozen_records;
  }

  /// Adds to `issued_focus`, or returns false if that would pass `max_amount`. Every weight and energy is a
  /// part of the focus issued, so this one bound covers them all.
  [[nodiscard]] bool issue(std::uint64_t focus);

  [[nodiscard]] static Ledger read(StateReader& state);
  void write(MutableState& state) const;
};

}  // namespace bbg
