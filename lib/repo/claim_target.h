// What a claim is about. That is the commit being read, except that `transition` names its own, and is
// proved from the state before it.
#pragma once

#include "bbg/prover/prove.h"
#include "bbg/repo/commits/commit.h"

namespace bbg {

class Repository;

class ClaimTarget {
 public:
  /// HEAD in `claim` stands for `at`. The repository and the claim must outlive it. Throws `invalid_input`.
  ClaimTarget(Repository& repository, const Commit& at, const Claim& claim, const ClaimOptions& options);

  /// The answer is under its root.
  [[nodiscard]] const Commit& commit() const { return commit_; }
  /// Its state is the one to hand to `prove`.
  [[nodiscard]] const Commit& witnessed() const { return parent_ ? *parent_ : commit_; }

  /// `state` is that of `commit`.
  [[nodiscard]] Answer get(StateReader& state) const;
  /// Throws `invalid_input` if a transition's batches and facts take more than `step_limit` bytes.
  [[nodiscard]] Proved prove(ProvableState& state, const std::optional<SignedHead>& head,
                             std::uint64_t step_limit = UINT64_MAX) const;

 private:
  BlobSource& blobs_;
  const Claim& claim_;
  ClaimOptions options_;
  Commit commit_;
  std::optional<Commit> parent_;  ///< Only of a transition.
};

}  // namespace bbg
