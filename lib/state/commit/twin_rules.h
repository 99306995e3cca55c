// The rules for a list of twins. `first_brought` is the length of `cyberlinks` in the commit's first parent,
// so the records from that position on are those that its merge brings.
#pragma once

#include "bbg/state/commit/admission.h"
#include "bbg/state/signals/batch.h"

namespace bbg {

/// For a merge's own list: spends the newer link of each pair, or names the first pair at fault.
[[nodiscard]] std::optional<Rejection> admit_twins(Pending& pending, const TwinList& list,
                                                   std::uint64_t first_brought);

/// For the list of a merge that is itself merged: makes each pair one link here too, which is gone if either
/// was taken back. Passes over the pairs that do not fit this branch.
void merge_twins(Pending& pending, const TwinList& list, std::uint64_t first_brought);

}  // namespace bbg
