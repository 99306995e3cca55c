#include "bbg/repo/changes/stage_freshness.h"

#include "bbg/repo/changes/fact_history.h"
#include "bbg/repo/readable_state.h"
#include "bbg/state/facts/graphs.h"

namespace bbg {
namespace {

bool share_an_entity(const GraphEdit& a, const GraphEdit& b) {
  const auto is_in_b = [&](const Trible& fact) {
    return !facts_about(b.added, fact.entity).empty() || !facts_about(b.removed, fact.entity).empty();
  };
  return std::ranges::any_of(a.added, is_in_b) || std::ranges::any_of(a.removed, is_in_b);
}

bool changes_nothing(Repository& repository, GraphEdits edits) {
  read_current_state(repository,
                     [&](StateReader& state, const HashSuite&) { drop_idle_edits(state, edits); });
  return edits.empty();
}

}  // namespace

bool is_stale(Repository& repository, const Staged& staged) {
  BlobSource& blobs = repository.store();
  const Branch branch = repository.current_branch();
  const GraphEdits& edits = staged.facts.graphs;
  return std::ranges::any_of(staged.bases, [&](const StepBasis& basis) {
    if (branch.head == basis.commit) return false;
    if (!branch.head || !blobs.contains(basis.commit)) return true;
    const Commit head = repository.head_of(branch);
    // That is how a commit leaves things if it is cut off before it clears the stage.
    if (head.parents == std::vector{basis.commit} && changes_nothing(repository, edits)) return false;
    const GraphEdits drift =
        FactHistory(repository, blobs).difference(Commit::read(blobs, basis.commit), head);
    return std::ranges::any_of(drift, [&](const auto& moved) {
      const auto edit = edits.find(moved.first);
      return moved.first == basis.replaced_graph ||
             (edit != edits.end() && share_an_entity(moved.second, edit->second));
    });
  });
}

}  // namespace bbg
