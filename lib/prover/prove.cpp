#include "bbg/prover/prove.h"

#include "bbg/prover/hints.h"
#include "bbg/prover/recorder.h"

namespace bbg {

Proved prove(const Claim& claim, const Checkpoint& checkpoint, ProvableState& state, BlobSource& strings,
             const std::optional<SignedHead>& head, const ClaimOptions& options) {
  const Bytes hint = find_hint({claim, checkpoint, state, strings, {}, options});
  return prove_with_hint({claim, checkpoint, state, strings, hint, options}, state, head);
}

Proved prove_with_hint(const Question& question, ProvableState& state,
                       const std::optional<SignedHead>& head) {
  const Claim& claim = question.claim;
  const Checkpoint& checkpoint = question.checkpoint;
  Recorder recorder(checkpoint.suite(), state, question.strings);
  Answer answer = evaluate({claim, checkpoint, recorder, recorder, question.hint, question.options});
  return {std::move(answer), recorder.complete({claim, checkpoint, head, question.hint})};
}

}  // namespace bbg
