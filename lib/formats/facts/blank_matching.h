// Gives the blank nodes of a new version of some data the names that they have in the old version. A blank
// node is an entity whose name starts with "_:". That name depends on the whole file that it came from, so
// without matching, any edit to the file would replace every fact about a blank node.
#pragma once

#include "bbg/base/progress.h"
#include "bbg/trible/fact_change.h"
#include "bbg/trible/fact_decoder.h"

namespace bbg {

[[nodiscard]] bool has_blank_nodes(FactChange& change);

/// Renames blank nodes of `incoming` to those of `current`, which is sorted, so that the two share as many
/// facts as can cheaply be found. Distinct nodes stay distinct, so `incoming` says what it said before. It is
/// left sorted, with the labels and texts of the names that it now uses.
///
/// A label from `current_labels` need stay valid only until the next look-up. If `incoming` has no blank
/// node, there are no look-ups.
void keep_blank_nodes(FactChange& incoming, std::span<const Trible> current,
                      const LabelLookup& current_labels, Reporter& reporter);

}  // namespace bbg
