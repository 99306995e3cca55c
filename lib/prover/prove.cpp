#include "bbg/prover/prove.h"

#include "bbg/prover/hints.h"
#include "bbg/prover/recorder.h"

namespace bbg {

Proved prove(const Claim& claim, const Checkpoint& checkpoint, ProvableState& state, BlobSource& strings,
             const std::optional<SignedHead>& head, const ClaimOptions& options) {
  const Bytes hint = find_hint({claim, checkpoint, state, strings, {}, options});
  Recorder recorder(checkpoint.suite(), state, strings);
  Answer answer = evaluate({claim, checkpoint, recorder, recorder, hint, options});
  return {std::move(answer), recorder.complete({claim, checkpoint, head, hint})};
}

}  // namespace bbg
