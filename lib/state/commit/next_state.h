// The rules of a commit, in one function. Committing, merging, replay, and both the prover and the verifier
// of `transition` call it, and differ only in where the state and the inputs come from.
#pragma once

#include "bbg/state/commit/transition.h"
#include "bbg/state/facts/graph_update.h"
#include "bbg/trible/label.h"

namespace bbg {

using BatchVisitor = std::function<void(const Batch&)>;

/// All that a commit brings to the state of its first parent.
struct CommitInputs {
  Checkpoint parent;
  std::uint64_t t = 0;
  UnixTime time = 0;
  RulesVersion rules = RulesVersion::first;

  /// Visits the batches that only its other parents have, in the order that they apply. A merge can bring
  /// more of them than fit in memory.
  std::function<void(const BatchVisitor&)> visit_merged;
  const Batch* batch = nullptr;  ///< The commit's own batch, or null.

  std::span<const Trible> facts;  ///< Under rules 1: the commit's own and merged facts, sorted and distinct.
  std::vector<GraphChange> graphs;  ///< Under rules 2: exactly how it differs from its first parent.
  LargeVector<LabelledId> labels;
  BlobSource& strings;  ///< Must have the text of every long string among the facts.
  /// For proofs of version 1, which have no such texts: a missing one is then reported, and not refused.
  bool may_lack_strings = false;

  /// Visits the batches of all its ancestors that its first-parent ancestor at `t` did not have. Only an
  /// update of the EdgeSets calls this.
  std::function<void(std::uint64_t t, const BatchVisitor&)> visit_history_since;
};

struct CommitOutcome {
  std::optional<Rejection> refused;  ///< A fault in the commit's own batch. The state must then be dropped.
  std::vector<Rejection> skipped;    ///< Merged signals that no longer apply.
  bool lacks_strings = false;
};

/// Takes `state` from that of `inputs.parent` to that of the commit. Throws `malformed` if the commit is not
/// valid, or if the state contradicts itself.
[[nodiscard]] CommitOutcome advance_state(MutableState& state, CommitInputs inputs, const Runtime& runtime);

}  // namespace bbg
