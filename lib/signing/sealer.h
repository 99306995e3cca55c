// The committer's half of private links: it checks the signals, which no replica can, and keeps of them
// only what may be published.
#pragma once

#include "bbg/state/commit/admission.h"

namespace bbg {

[[nodiscard]] SigningKey throwaway_key();

/// The bytes of a Sealed entry for `signals`, which must be the first entry that is applied to `state`.
/// Or else the first signal at fault. `signals` must not be empty, and `sender`, which locks the notes,
/// must be secret and used for nothing else.
[[nodiscard]] std::variant<Bytes, Rejection> seal(StateReader& state, const Checkpoint& checkpoint,
                                                  std::span<const Signal> signals,
                                                  const SigningKey& sender = throwaway_key());

}  // namespace bbg
