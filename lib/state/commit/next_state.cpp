#include "bbg/state/commit/next_state.h"

#include <algorithm>

#include "bbg/state/edgesets/edge_set_update.h"
#include "bbg/state/facts/fact_update.h"
#include "bbg/state/facts/long_strings.h"

namespace bbg {
namespace {

/// False if the text of a long string may be missing, where `inputs` allow that.
bool apply_facts(MutableState& state, CommitInputs& inputs, const Runtime& runtime) {
  GraphEdit of_union;
  if (inputs.rules >= RulesVersion::second) {
    of_union = change_memberships(state, inputs.graphs);
    change_graph_sizes(state, inputs.graphs);
    remove_facts(state, of_union.removed, runtime);
    inputs.facts = of_union.added;
  }
  if (inputs.facts.empty() && inputs.labels.empty()) return true;
  LongStringCheck long_strings(state, inputs.labels);
  add_facts(state, inputs.parent.suite(), inputs.facts, std::move(inputs.labels), runtime);
  try {
    long_strings.run(inputs.facts, inputs.strings);
    return true;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed || !inputs.may_lack_strings) throw;
    return false;
  }
}

void update_edge_sets(MutableState& state, const CommitInputs& inputs, const Runtime& runtime) {
  EdgeSetUpdate update(state, inputs.parent.suite());
  inputs.visit_history_since(update.covered().value_or(0), [&](const Batch& batch) { update.add(batch); });
  update.finish(inputs.t, runtime);
}

}  // namespace

CommitOutcome advance_state(MutableState& state, CommitInputs inputs, const Runtime& runtime) {
  CommitOutcome outcome;
  Transition transition(state, inputs.parent, inputs.t, inputs.time, runtime);
  transition.follow(inputs.rules);
  inputs.visit_merged([&](const Batch& batch) {
    std::ranges::move(transition.merge(batch), std::back_inserter(outcome.skipped));
  });
  if (auto rejection = inputs.batch != nullptr ? transition.apply(*inputs.batch) : std::nullopt)
    return {.refused = std::move(rejection)};
  outcome.lacks_strings = !apply_facts(state, inputs, runtime);
  transition.finish();
  if (inputs.batch != nullptr && inputs.batch->updates_edge_sets()) update_edge_sets(state, inputs, runtime);
  return outcome;
}

}  // namespace bbg
