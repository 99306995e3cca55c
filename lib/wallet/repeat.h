// Makes again, on another commit, the change between two commits. That is a cherry-pick, or backwards a
// revert.
#pragma once

#include "bbg/wallet/staged_commit.h"

namespace bbg {

struct Repeated {
  std::vector<FactConflict> conflicts;
  std::optional<CommittedCounts> committed;  ///< Nullopt if there is a conflict, or if nothing would change.
};

/// Commits to `workspace` what leads from `from` to `to`, for all facts and for the links of `author`, or of
/// the `principal` that it acts for. No commit stands for nothing at all. Facts merge three ways, and a
/// change of links that the head has counts once.
[[nodiscard]] Repeated repeat_change(Repository& repository, Workspace& workspace, const Author& author,
                                     const std::optional<Commit>& from, const std::optional<Commit>& to,
                                     const MergeOptions& options,
                                     const std::optional<NeuronId>& principal = std::nullopt);

}  // namespace bbg
