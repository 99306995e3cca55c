// Walks over the graph of commits.
#pragma once

#include "bbg/repo/commits/commit.h"

namespace bbg {

/// `tips` and all their ancestors, newest first. Every commit comes before its parents.
[[nodiscard]] std::vector<Commit> history_of(BlobSource& blobs, std::span<const Handle> tips);

/// The ancestors of `wanted`, themselves included, that are not ancestors of `known`. Every commit comes
/// after its parents. Among bbg commits this reads back only as far as the two sides differ.
[[nodiscard]] std::vector<Commit> commits_between(BlobSource& blobs, std::span<const Handle> known,
                                                  std::span<const Handle> wanted);

/// The parents of `commits` that are not among them.
[[nodiscard]] std::vector<Handle> boundary_of(std::span<const Commit> commits);

[[nodiscard]] bool is_ancestor(BlobSource& blobs, const Handle& older, const Handle& newer);

/// `commit` if bbg made it, and otherwise its ancestor with the highest `t`, if there is one.
[[nodiscard]] std::optional<Commit> last_state_of(BlobSource& blobs, const Commit& commit);

[[nodiscard]] std::optional<GenesisId> genesis_of(BlobSource& blobs, const Commit& commit);

/// Whether a branch can move from `older` to `newer` with its old roots staying provable ancestors:
/// `older` is an ancestor, and its state is on the first-parent chain.
[[nodiscard]] bool extends(BlobSource& blobs, const Commit& newer, const Commit& older);

}  // namespace bbg
