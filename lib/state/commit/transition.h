// Applies a commit's batches to the state of its first parent. It uses integers only, and its result does not
// depend on the number of threads or on the instruction set.
#pragma once

#include "bbg/base/parallel.h"
#include "bbg/base/progress.h"
#include "bbg/state/commit/admission.h"
#include "bbg/state/genesis.h"
#include "bbg/state/signals/batch.h"

namespace bbg {

/// Fills an empty store with the state at `t` 0.
[[nodiscard]] Checkpoint found_state(StateStore& state, const Genesis& genesis);

/// One commit's changes to a store that holds the state of its first parent. Every call throws `malformed`
/// if that state contradicts itself.
class Transition {
 public:
  /// Keeps a reference to `state`. `time` is the commit's, and `t` is above the parent's.
  Transition(MutableState& state, Checkpoint parent, std::uint64_t t, UnixTime time, const Runtime& runtime);

  /// Call it first. Throws `malformed` if the state already has later rules.
  void follow(RulesVersion version);

  /// Applies the whole batch, or changes nothing and names the first signal at fault. Throws `malformed`
  /// for any epoch but the next. Updating the EdgeSets takes history, and is left to an EdgeSetUpdate.
  [[nodiscard]] std::optional<Rejection> apply(const Batch& batch);

  /// Takes a batch from another branch, entry by entry. Signals and epochs that the state already has do
  /// nothing; signals that no longer apply are recorded as skipped, and returned.
  [[nodiscard]] std::vector<Rejection> merge(const Batch& batch);

  /// Records the parent in `accumulator` and `time`. Call it once, last.
  void finish();

 private:
  struct Admitted;

  [[nodiscard]] std::optional<Rejection> apply(const Batch& batch, const SignalList& list);
  [[nodiscard]] std::optional<Rejection> apply(const Batch& batch, const EpochStart& epoch);
  [[nodiscard]] std::optional<Rejection> apply(const Batch& batch, const EdgeSetOrder& order);
  [[nodiscard]] std::optional<Rejection> apply(const Batch& batch, const TwinList& list);

  [[nodiscard]] std::vector<Rejection> merge(const Batch& batch, const SignalList& list);
  [[nodiscard]] std::vector<Rejection> merge(const Batch& batch, const EpochStart& epoch);
  [[nodiscard]] static std::vector<Rejection> merge(const Batch& batch, const EdgeSetOrder& order);
  [[nodiscard]] std::vector<Rejection> merge(const Batch& batch, const TwinList& list);

  void carry_out(const Batch& batch, Admitted& admitted);
  void take_snapshots();

  MutableState& state_;
  Checkpoint parent_;
  std::uint64_t t_;
  Runtime runtime_;
  Ledger ledger_;
  std::uint64_t parent_records_ = ledger_.records;
};

}  // namespace bbg
