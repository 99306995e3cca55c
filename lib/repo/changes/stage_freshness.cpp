#include "bbg/repo/changes/stage_freshness.h"

#include "bbg/repo/changes/fact_history.h"

namespace bbg {
namespace {

bool share_an_entity(const GraphEdit& a, const GraphEdit& b) {
  const auto is_in_b = [&](const Trible& fact) {
    return !facts_about(b.added, fact.entity).empty() || !facts_about(b.removed, fact.entity).empty();
  };
  return std::ranges::any_of(a.added, is_in_b) || std::ranges::any_of(a.removed, is_in_b);
}

/// Whether `drift` is what committing `edit` did, as when that commit was cut off before it cleared the
/// stage.
bool was_carried_out(const GraphEdit& drift, const GraphEdit& edit) {
  return std::ranges::includes(edit.added, drift.added) && std::ranges::includes(edit.removed, drift.removed);
}

}  // namespace

bool is_stale(Repository& repository, const Staged& staged) {
  BlobSource& blobs = repository.store();
  const Branch branch = repository.current_branch();
  return std::ranges::any_of(staged.bases, [&](const StepBasis& basis) {
    if (branch.head == basis.commit) return false;
    if (!branch.head || !blobs.contains(basis.commit)) return true;
    const Commit head = repository.head_of(branch);
    const bool is_child = std::ranges::count(head.parents, basis.commit) > 0;
    const GraphEdit none;
    return std::ranges::any_of(
        FactHistory(repository, blobs).difference(Commit::read(blobs, basis.commit), head),
        [&](const auto& drift) {
          const auto found = staged.facts.graphs.find(drift.first);
          const GraphEdit& edit = found != staged.facts.graphs.end() ? found->second : none;
          if (is_child && was_carried_out(drift.second, edit)) return false;
          return drift.first == basis.replaced_graph || share_an_entity(drift.second, edit);
        });
  });
}

}  // namespace bbg
