// The fold from one commit's state to the next. It uses integers only, and its result does not depend
// on the number of threads or on the instruction set.
#pragma once

#include "bbg/base/parallel.h"
#include "bbg/base/progress.h"
#include "bbg/state/batch.h"
#include "bbg/state/checkpoint.h"
#include "bbg/state/genesis.h"
#include "bbg/state/ledger.h"

namespace bbg {

/// Fills an empty store with the state at `t` 0.
[[nodiscard]] Checkpoint found_state(StateStore& state, const Genesis& genesis);

/// Why a signal cannot be applied.
struct Rejection {
  SignalId signal;
  std::string reason;
};

/// One commit's changes to a store that holds the state of its first parent.
class Transition {
 public:
  /// `state` must outlive it. `time` is the commit's, and `t` is above the parent's.
  Transition(StateStore& state, Checkpoint parent, std::uint64_t t, UnixTime time, const Runtime& runtime);

  /// Applies the whole batch, or changes nothing and names the first signal at fault.
  [[nodiscard]] std::optional<Rejection> apply(const Batch& batch);

  /// Takes a batch from another branch, signal by signal. Those that the state has already applied or
  /// skipped do nothing; those that no longer apply are recorded as skipped, and returned.
  [[nodiscard]] std::vector<Rejection> merge(const Batch& batch);

  /// Records the parent in `accumulator` and `time`. Call it once, last.
  [[nodiscard]] Checkpoint finish();

 private:
  struct Admission;

  [[nodiscard]] std::optional<std::string> admit(const Signal& signal, Admission& admission);
  [[nodiscard]] bool is_known(const Signal& signal, const Admission& admission);
  void carry_out(const Batch& batch, Admission& admission);
  void take_snapshots();

  StateStore& state_;
  Checkpoint parent_;
  std::uint64_t t_;
  Runtime runtime_;
  Ledger ledger_;
};

}  // namespace bbg
