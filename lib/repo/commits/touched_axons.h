// Finds where a batch changes the links of one particle.
#pragma once

#include "bbg/state/signals/batch.h"

namespace bbg {

/// The particle for a word that may also name an entity, so that it cannot be a fault to start with `cid:`.
[[nodiscard]] ParticleRef particle_named_like(std::string_view name);

/// The ends of each link from or to `particle` that `batch` adds or takes back, in the signals that `counts`
/// accepts. A pair may come more than once.
[[nodiscard]] std::vector<CidPair> axons_touched(const Batch& batch, const HashSuite& suite,
                                                 const Cid& particle,
                                                 const std::function<bool(const SignalId&)>& counts);

}  // namespace bbg
