// Folds commits into state, trusting nothing that they say about the result.
#pragma once

#include "bbg/base/progress.h"
#include "bbg/index/state_index.h"
#include "bbg/repo/commit.h"

namespace bbg {

/// What long work runs with.
struct Runtime {
  unsigned threads;
  Reporter& reporter;
};

/// Moves `state` from that of the commit's first parent, or from empty for a genesis, to the commit's.
/// Throws `damaged` unless the commit is validly signed and the result has the root that it names.
void replay_commit(BlobSource& blobs, const Commit& commit, StateStore& state, const Runtime& runtime);

/// The state at `commit`, from the nearest saved state along its first parents.
[[nodiscard]] IndexedState replay_to(BlobSource& blobs, const Commit& commit, const StateIndex& index,
                                     const StateIndex::Lock& lock, const Runtime& runtime);

}  // namespace bbg
