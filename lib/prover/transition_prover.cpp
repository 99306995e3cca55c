#include "bbg/prover/transition_prover.h"

#include "bbg/prover/recorder.h"

namespace bbg {

Bytes prove_transition(const Step& step, const Checkpoint& checkpoint, ProvableState& state,
                       const std::optional<SignedHead>& head) {
  BlobBuffer no_strings;
  Recorder recorder(checkpoint.suite(), state, no_strings);
  {
    Overlay after(recorder);
    apply_step(step, checkpoint.t(), after);
  }
  const Bytes hint = step.encode();
  return recorder.complete(
      {Claim::parse({"transition", handle_of(step.commit).hex()}), checkpoint, head, hint});
}

}  // namespace bbg
