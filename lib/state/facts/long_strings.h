// Keeps every long string of a state at hand. A proof must show each one that it finds, so a fact whose
// text is missing would make every claim that matches it unprovable, and facts are never deleted.
#pragma once

#include "bbg/state/state.h"
#include "bbg/trible/label.h"

namespace bbg {

/// Spans one update of `state`, since a new label can turn old facts into long strings.
class LongStringCheck {
 public:
  /// Before `labels` are added to `state`, which must outlive it.
  LongStringCheck(StateReader& state, std::span<const LabelledId> labels);

  /// After the labels and `facts` are added. Throws `malformed` if `blobs` lacks a text.
  void run(std::span<const Trible> facts, BlobSource& blobs);

 private:
  [[nodiscard]] bool holds_long_strings(const Id& attribute);

  StateReader& state_;
  std::vector<Id> relabelled_;
};

}  // namespace bbg
