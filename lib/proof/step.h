// All that a commit brings to the state of its first parent. It is the hint of a transition proof.
#pragma once

#include "bbg/state/checkpoint.h"
#include "bbg/state/signals/batch.h"
#include "bbg/trible/fact_change.h"
#include "bbg/trible/label.h"

namespace bbg {

namespace attribute {
/// The attribute by which a commit names its checkpoint. A verifier reads no other attribute of a commit.
inline constexpr Id checkpoint = id_from_hex("C367E007D6D0F214D87605C817DFEA68");
}  // namespace attribute

struct Step {
  Bytes commit;
  Checkpoint parent;
  UnixTime time = 0;
  std::vector<Batch> merged;  ///< In the order that they are merged.
  std::optional<Batch> batch;
  Tribles facts;  ///< Sorted and distinct.
  LargeVector<LabelledId> labels;

  /// Safe on any bytes. Throws `malformed`.
  [[nodiscard]] static Step decode(ByteView bytes);
  [[nodiscard]] Bytes encode() const;
};

}  // namespace bbg
