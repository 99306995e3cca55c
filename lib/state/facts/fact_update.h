// Changes the three fact trees, and adds labels to `labels` and `attributes`. Labels are never removed, so a
// fact that has gone can still be shown by name.
#pragma once

#include "bbg/base/progress.h"
#include "bbg/state/state.h"
#include "bbg/trible/fact_change.h"
#include "bbg/trible/label.h"

namespace bbg {

/// `facts` are sorted and distinct; `labels` are as find_labels gives them.
void add_facts(MutableState& state, const HashSuite& suite, std::span<const Trible> facts,
               LargeVector<LabelledId> labels, const Runtime& runtime);

void remove_facts(MutableState& state, std::span<const Trible> facts, const Runtime& runtime);

/// The namespace in `attributes` of the ids that have been given this name.
[[nodiscard]] inline Digest attribute_namespace(const HashSuite& suite, std::string_view name) {
  return suite.hash(Domain::content, as_bytes(name));
}

}  // namespace bbg
