// Seals private signals. The committer checks them, which no replica can, and keeps only what may be
// published: totals, commitments and encrypted notes.
#pragma once

#include "bbg/state/commit/admission.h"

namespace bbg {

[[nodiscard]] SigningKey throwaway_key();

/// Returns the bytes of a Sealed entry for `signals`, or the first signal at fault. The entry must be the
/// first one applied to `state`. `signals` must not be empty. `sender` encrypts the notes, so it must be
/// secret and used for nothing else.
[[nodiscard]] std::variant<Bytes, Rejection> seal(StateReader& state, const Checkpoint& checkpoint,
                                                  std::span<const Signal> signals,
                                                  const SigningKey& sender = throwaway_key());

}  // namespace bbg
