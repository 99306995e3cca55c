// Brings the EdgeSets up to date. The state holds only commitments to links, so this also needs the batches
// that have come since the last time.
#pragma once

#include <set>

#include "bbg/base/progress.h"
#include "bbg/state/edgesets/edge.h"
#include "bbg/state/leaves.h"
#include "bbg/state/records/spent_records.h"
#include "bbg/state/signals/batch.h"

namespace bbg {

class EdgeSetUpdate {
 public:
  /// Keeps a reference to `state`, which must already have all of the commit's other changes.
  EdgeSetUpdate(MutableState& state, const HashSuite& suite);

  /// The `t` of the last update along the first parents, if there was one.
  [[nodiscard]] std::optional<std::uint64_t> covered() const {
    return old_ ? std::optional(old_->t) : std::nullopt;
  }

  /// Call it, in any order, for each batch of the history that the last update did not cover.
  void add(const Batch& batch);

  /// Commits again to the sets that have changed. Throws `malformed` if one is too large.
  void finish(std::uint64_t t, const Runtime& runtime);

 private:
  [[nodiscard]] bool is_public(const Signal& signal, const AppliedLeaf& applied);
  void add_links(const Signal& signal, const NeuronId& neuron, std::uint64_t first_record);
  void add_unlink(const Unlink& unlink, const NeuronId& neuron);
  void update_sets(Tree tree, LargeVector<Digest> owners, const Runtime& runtime);
  void update_columns(Coverage& coverage, const Runtime& runtime);

  MutableState& state_;
  const HashSuite& suite_;
  std::optional<Coverage> old_;
  Ledger ledger_;
  SpentBits bits_;
  std::set<SignalId> seen_;
  LargeVector<LiveLink> added_;
  LargeVector<LiveLink> spent_;
};

}  // namespace bbg
