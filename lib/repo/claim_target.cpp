#include "bbg/repo/claim_target.h"

#include "bbg/prover/hints.h"
#include "bbg/prover/transition_prover.h"
#include "bbg/repo/changes/change_list.h"

namespace bbg {
namespace {

/// Hands out blobs until they add up to a limit, so that a server is not made to copy any amount of text.
class LimitedStrings final : public BlobSource {
 public:
  /// Keeps a reference to `blobs`.
  LimitedStrings(BlobSource& blobs, std::uint64_t limit) : blobs_(blobs), limit_(limit) {}

  std::optional<Blob> find(const Handle& handle) override {
    std::optional<Blob> string = blobs_.find(handle);
    if (string && seen_.insert(handle).second) size_ += string->bytes.size();
    if (size_ > limit_) {
      fail(ErrorKind::invalid_input, "the commit's long strings take more than ", limit_,
           " bytes, which is the limit here; make a full clone");
    }
    return string;
  }

 private:
  BlobSource& blobs_;
  std::uint64_t limit_;
  std::uint64_t size_ = 0;
  std::set<Handle> seen_;
};

}  // namespace

ClaimTarget::ClaimTarget(Repository& repository, const Commit& at, const Claim& claim,
                         const ClaimOptions& options)
    : repository_(repository), blobs_(repository.store()), claim_(claim), options_(options), commit_(at) {
  if (!claim.is_transition()) return;
  Refs refs = repository.refs();
  refs.head = at.id;
  commit_ = resolve_revision(refs, claim.argument(0));
  if (commit_.read_checkpoint(blobs_).t() == 0)
    fail(ErrorKind::invalid_input, "commit ", commit_.id, " is the genesis, so no transition leads to it");
  parent_ = Commit::read(blobs_, commit_.parents.front());
}

std::optional<Bytes> ClaimTarget::hint_from_history(const Checkpoint& checkpoint, ProvableState& state,
                                                    const HistoryLimits& limits) const {
  if (claim_.kind().name != "changes") return std::nullopt;
  return list_changes(repository_, commit_, state, {claim_, checkpoint, state, blobs_, {}, options_}, limits);
}

Answer ClaimTarget::get(ProvableState& state, const HistoryLimits& limits) const {
  const Checkpoint checkpoint = commit_.read_checkpoint(blobs_);
  if (const std::optional<Bytes> hint = hint_from_history(checkpoint, state, limits))
    return evaluate({claim_, checkpoint, state, blobs_, *hint, options_});
  return parent_ ? describe_transition(claim_, parent_->read_checkpoint(blobs_), checkpoint)
                 : bbg::get(claim_, checkpoint, state, blobs_, options_);
}

Proved ClaimTarget::prove(ProvableState& state, const std::optional<SignedHead>& head,
                          const HistoryLimits& limits) const {
  const Checkpoint checkpoint = commit_.read_checkpoint(blobs_);
  if (const std::optional<Bytes> hint = hint_from_history(checkpoint, state, limits))
    return prove_with_hint({claim_, checkpoint, state, blobs_, *hint, options_}, state, head);
  if (!parent_) return bbg::prove(claim_, checkpoint, state, blobs_, head, options_);
  const Step step = read_step(blobs_, commit_, limits.bytes);
  LimitedStrings strings(blobs_, limits.bytes);
  return {describe_transition(claim_, step.parent, checkpoint),
          prove_transition(step, checkpoint, state, strings, head)};
}

}  // namespace bbg
