#include "bbg/prover/transition_prover.h"

#include "bbg/prover/recorder.h"

namespace bbg {

Bytes prove_transition(const Step& step, const Checkpoint& checkpoint, ProvableState& state,
                       BlobSource& strings, const std::optional<SignedHead>& head) {
  Recorder recorder(checkpoint.suite(), state, strings);
  {
    Overlay after(recorder);
    advance_in_memory(after, inputs_in(step, checkpoint.t(), recorder));
  }
  const Bytes hint = step.encode();
  return recorder.complete(
      {Claim::parse({"transition", handle_of(step.commit).hex()}), checkpoint, head, hint});
}

}  // namespace bbg
