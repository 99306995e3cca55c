#include "bbg/repo/claim_target.h"

#include "bbg/prover/hints.h"
#include "bbg/prover/transition_prover.h"
#include "bbg/repo/repository.h"

namespace bbg {

ClaimTarget::ClaimTarget(Repository& repository, const Commit& at, const Claim& claim,
                         const ClaimOptions& options)
    : blobs_(repository.store()), claim_(claim), options_(options), commit_(at) {
  if (!claim.is_transition()) return;
  Refs refs = repository.refs();
  refs.head = at.id;
  commit_ = resolve_revision(refs, claim.argument(0));
  if (commit_.read_checkpoint(blobs_).t() == 0)
    fail(ErrorKind::invalid_input, "commit ", commit_.id, " is the genesis, so no transition leads to it");
  parent_ = Commit::read(blobs_, commit_.parents.front());
}

Answer ClaimTarget::get(StateReader& state) const {
  const Checkpoint checkpoint = commit_.read_checkpoint(blobs_);
  return parent_ ? describe_transition(claim_, parent_->read_checkpoint(blobs_), checkpoint)
                 : bbg::get(claim_, checkpoint, state, blobs_, options_);
}

Proved ClaimTarget::prove(ProvableState& state, const std::optional<SignedHead>& head,
                          std::uint64_t step_limit) const {
  const Checkpoint checkpoint = commit_.read_checkpoint(blobs_);
  if (!parent_) return bbg::prove(claim_, checkpoint, state, blobs_, head, options_);
  const Step step = read_step(blobs_, commit_, step_limit);
  return {describe_transition(claim_, step.parent, checkpoint),
          prove_transition(step, checkpoint, state, head)};
}

}  // namespace bbg
