// The claim `changes OLD_ROOT`. Its hint lists the changes, and its witnesses are of the new state alone. The
// verifier undoes the list and has to arrive at the old trees, so no change can be left out or made up.
#pragma once

#include "bbg/merkle/mmr.h"
#include "bbg/proof/claims/question.h"
#include "bbg/trible/fact_change.h"

namespace bbg {

struct ChangeList {
  MmrKey position;  ///< Of the old root in `accumulator`.
  Checkpoint old;
  GraphEdits facts;
  /// For each leaf of the link tree that differs, ascending, its key and its old value.
  std::vector<std::pair<Bytes, std::optional<Bytes>>> old_leaves;

  /// Safe on any bytes. Throws `malformed`.
  [[nodiscard]] static ChangeList decode(ByteView bytes, Tree link_tree);
  [[nodiscard]] Bytes encode() const;
};

/// The tree in which `claim` compares links.
[[nodiscard]] inline Tree link_tree_of(const Claim& claim) {
  return claim.edges_only() ? Tree::axons_out : Tree::particles;
}

[[nodiscard]] Rows changes_since(const Question& question);

}  // namespace bbg
