// An epoch is the one step that reads the whole graph: decay, pruning, rank and karma.
#pragma once

#include "bbg/base/progress.h"
#include "bbg/state/ledger.h"

namespace bbg {

/// Starts the next epoch. Throws `malformed` if the trees contradict each other.
void run_epoch(MutableState& state, Ledger& ledger, const Runtime& runtime);

}  // namespace bbg
