// Adds facts to the three fact trees, and their labels to `labels` and `attributes`. Every one of these
// is a union, so the order in which facts arrive makes no difference.
#pragma once

#include "bbg/base/progress.h"
#include "bbg/state/state.h"
#include "bbg/trible/fact_change.h"
#include "bbg/trible/label.h"

namespace bbg {

/// `facts` are sorted and distinct; `labels` are as find_labels gives them.
void add_facts(MutableState& state, const HashSuite& suite, std::span<const Trible> facts,
               LargeVector<LabelledId> labels, const Runtime& runtime);

/// Leaves in `change` only the facts that `state` lacks, and the labels that it lacks or those facts use.
void drop_known_facts(StateReader& state, FactChange& change);

/// The namespace in `attributes` of the ids that have been given this name.
[[nodiscard]] inline Digest attribute_namespace(const HashSuite& suite, std::string_view name) {
  return suite.hash(Domain::content, as_bytes(name));
}

}  // namespace bbg
