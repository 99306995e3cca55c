// All that a commit brings to the state of its first parent. It is the hint of a transition proof.
#pragma once

#include "bbg/state/checkpoint.h"
#include "bbg/state/rules.h"
#include "bbg/state/signals/batch.h"
#include "bbg/trible/fact_change.h"
#include "bbg/trible/label.h"

namespace bbg {

namespace attribute {
// The only attributes of a commit that a verifier reads.
inline constexpr Id checkpoint = id_from_hex("C367E007D6D0F214D87605C817DFEA68");
inline constexpr Id rules = id_from_hex("7D2C5A90E41B36F8A0C95E17B4D3682F");
}  // namespace attribute

struct Step {
  Bytes commit;
  Checkpoint parent;
  UnixTime time = 0;
  std::vector<Batch> merged;  ///< In the order that they are merged.
  std::optional<Batch> batch;
  Tribles facts;  ///< Under rules 1. Sorted and distinct.
  LargeVector<LabelledId> labels;
  GraphEdits graphs;  ///< Under rules 2.

  /// The rules that a commit declares. Both throw as `stored_rules_version` does.
  [[nodiscard]] static RulesVersion rules_of_commit(ByteView commit);
  [[nodiscard]] static RulesVersion rules_of_encoded(ByteView step);

  /// Safe on any bytes. Throws `malformed`.
  [[nodiscard]] static Step decode(ByteView bytes);
  [[nodiscard]] Bytes encode() const;
};

}  // namespace bbg
