// Cuts a patch down to what it needs, since one that comes from a whole file often changes little.
#pragma once

#include "bbg/state/rules.h"
#include "bbg/state/state.h"
#include "bbg/trible/fact_change.h"

namespace bbg {

/// Leaves only the labels, blobs and attachments that the added facts use.
void drop_unused_parts(FactPatch& patch);

/// Leaves only the edits that change `state`, and the labels that a commit of them should hold. If it throws,
/// it can be called again.
void fit_to_state(StateReader& state, RulesVersion rules, FactPatch& patch);

}  // namespace bbg
