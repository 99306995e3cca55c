// Finds the commit that a claim is about, and answers or proves the claim there. That is the commit being
// read, except that a `transition` claim names its own commit, and is proved from the state before it.
#pragma once

#include "bbg/base/progress.h"
#include "bbg/prover/prove.h"
#include "bbg/repo/commits/commit.h"

namespace bbg {

class Repository;

/// What reading the history for one answer may cost.
struct HistoryLimits {
  std::uint64_t bytes = UINT64_MAX;  ///< Of a transition's batches and facts, or of a list of changes.
  Reporter* replay = nullptr;        ///< Hears of the replay of an older state, and may stop it by throwing.
};

class ClaimTarget {
 public:
  /// HEAD in `claim` stands for `at`. Keeps references to `repository` and `claim`. Throws `invalid_input` if
  /// a transition names no commit, or the genesis.
  ClaimTarget(Repository& repository, const Commit& at, const Claim& claim, const ClaimOptions& options);

  /// The commit under whose root the answer holds.
  [[nodiscard]] const Commit& commit() const { return commit_; }
  /// The commit whose state `prove` needs: the first parent for a transition, and otherwise `commit()`.
  [[nodiscard]] const Commit& witnessed() const { return parent_ ? *parent_ : commit_; }

  /// Answers the claim without a proof. `state` must be the state at `commit()`.
  [[nodiscard]] Answer get(ProvableState& state, const HistoryLimits& limits = {}) const;
  /// Both throw `invalid_input` past `limits.bytes`.
  [[nodiscard]] Proved prove(ProvableState& state, const std::optional<SignedHead>& head,
                             const HistoryLimits& limits = {}) const;

 private:
  /// The hint of a claim that is answered from the history, or nullopt for any other.
  [[nodiscard]] std::optional<Bytes> hint_from_history(const Checkpoint& checkpoint, ProvableState& state,
                                                       const HistoryLimits& limits) const;

  Repository& repository_;
  BlobSource& blobs_;
  const Claim& claim_;
  ClaimOptions options_;
  Commit commit_;
  std::optional<Commit> parent_;  ///< Set only for a transition.
};

}  // namespace bbg
