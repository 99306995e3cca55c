// Finds the three versions that a merge, a revert or a cherry-pick compares, and merges their facts.
#pragma once

#include "bbg/repo/changes/fact_history.h"
#include "bbg/repo/changes/fact_merge.h"

namespace bbg {

/// The common ancestors of `other` and of `tips` that no other one descends from, by `t` and then by hash.
[[nodiscard]] std::vector<Commit> merge_bases(BlobSource& blobs, std::span<const Handle> tips,
                                              const Handle& other);

/// Every result is a patch on the state of one commit, the target.
class CommitMerge {
 public:
  /// Keeps references to all four. `state` is that of `target`.
  CommitMerge(Repository& repository, BlobSource& blobs, const Commit& target, StateReader& state)
      : repository_(repository), blobs_(blobs), target_(target), state_(state), history_(repository, blobs) {}

  /// Merges the target with `other`. The target is "ours" unless `other_is_ours`.
  [[nodiscard]] MergedFacts merge(const Commit& other, bool other_is_ours, const MergeOptions& options);

  /// Makes the change that leads from `from` to `to`. The patch has the labels and blobs that it needs.
  [[nodiscard]] MergedFacts repeat(const std::optional<Commit>& from, const std::optional<Commit>& to,
                                   const MergeOptions& options);

 private:
  [[nodiscard]] GraphEdits base_of(const MergeGround& ground, std::span<const Handle> tips,
                                   const Handle& other);
  void supply(FactPatch& patch, const Commit& source);

  Repository& repository_;
  BlobSource& blobs_;
  const Commit& target_;
  StateReader& state_;
  FactHistory history_;
  std::map<std::vector<Handle>, GraphEdits> merged_bases_;
};

}  // namespace bbg
