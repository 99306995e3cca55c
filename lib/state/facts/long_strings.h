// Checks that the text of every long string (a value that a fact holds only by its hash) is stored. A proof
// must show each one that it finds, so a fact whose text is missing would make every claim that matches it
// unprovable.
#pragma once

#include "bbg/state/state.h"
#include "bbg/trible/label.h"

namespace bbg {

/// Looks at `state` both before and after an update, since a new label can turn old facts into long strings.
class LongStringCheck {
 public:
  /// Call it before `labels` are added to `state`. Keeps a reference to `state`.
  LongStringCheck(StateReader& state, std::span<const LabelledId> labels);

  /// Call it after the labels and `facts` are added. Throws `malformed` if `blobs` lacks a text.
  void run(std::span<const Trible> facts, BlobSource& blobs);

 private:
  [[nodiscard]] bool holds_long_strings(const Id& attribute);

  StateReader& state_;
  std::vector<Id> relabelled_;
};

}  // namespace bbg
