// Applies ("folds") commits to a state. Making a commit and checking one share this code.
#pragma once

#include "bbg/index/state_index.h"
#include "bbg/proof/step.h"
#include "bbg/repo/commits/commit.h"
#include "bbg/state/commit/transition.h"

namespace bbg {

struct Folded {
  Checkpoint checkpoint;
  std::vector<Rejection> skipped;    ///< Signals of merged commits that no longer apply.
  std::optional<Rejection> refused;  ///< A fault in the commit's own batch. If set, discard the state.
};

/// Moves `state` from that of the commit's first parent to the commit's own: first what only its other
/// parents have, and then `batch` and its facts. Of `commit.step` it reads only the rules and the graph
/// list. Throws `malformed` if the commit is
/// not valid.
[[nodiscard]] Folded fold_commit(BlobSource& blobs, const Commit& commit, const Batch* batch,
                                 StateStore& state, const Runtime& runtime);

/// What `fold_commit` takes from a stored commit with parents, all in memory. Throws `invalid_input` if its
/// batches and facts take more than `limit` bytes.
[[nodiscard]] Step read_step(BlobSource& blobs, const Commit& commit, std::uint64_t limit);

/// Applies a stored commit to `state`, which must be empty for a genesis, and trusts nothing that the commit
/// says. Throws `damaged` unless it is validly signed and the result has the root that it names.
void replay_commit(BlobSource& blobs, const Commit& commit, StateStore& state, const Runtime& runtime);

/// The state at `commit`, from the nearest saved state along its first parents.
[[nodiscard]] IndexedState replay_to(BlobSource& blobs, const Commit& commit, const StateIndex& index,
                                     const Runtime& runtime);

/// Replays all bbg commits among `commits`, each of which comes after its parents. States that they
/// start from come through `replay_to`. Returns the states of those in `wanted`.
[[nodiscard]] std::map<Handle, IndexedState> replay_all(BlobSource& blobs, std::span<const Commit> commits,
                                                        std::span<const Handle> wanted,
                                                        const StateIndex& index, const Runtime& runtime);

}  // namespace bbg
