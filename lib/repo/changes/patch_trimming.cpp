#include "bbg/repo/changes/patch_trimming.h"

#include "bbg/base/sort.h"
#include "bbg/state/facts/graphs.h"

namespace bbg {
namespace {

/// Ascending. A value may only look like an id, which does no harm.
LargeVector<Id> ids_used_by(const GraphEdits& edits, bool only_attributes) {
  LargeVector<Id> ids;
  for (const auto& [graph, edit] : edits) {
    for (const Trible& fact : edit.added) {
      ids.push_back(fact.attribute);
      if (!only_attributes) ids.insert(ids.end(), {fact.entity, Id::load(fact.value.data() + sizeof(Id))});
    }
  }
  LargeVector<Id> sorted;
  for (const std::uint32_t i : order_of<Id>(ids)) {
    if (sorted.empty() || sorted.back() != ids[i]) sorted.push_back(ids[i]);
  }
  return sorted;
}

}  // namespace

void drop_unused_parts(FactPatch& patch) {
  std::erase_if(patch.graphs, [](const auto& entry) { return entry.second.empty(); });
  Tribles metadata;
  for (const Id& id : ids_used_by(patch.graphs, false))
    std::ranges::copy(facts_about(patch.metadata, id), std::back_inserter(metadata));

  BlobBuffer blobs;
  const auto keep_blobs_of = [&](const Tribles& facts) {
    for (const Trible& fact : facts) {
      if (auto blob = patch.blobs.find(fact.value.as<Handle>())) blobs.put(std::move(*blob));
    }
  };
  keep_blobs_of(metadata);
  for (const auto& [graph, edit] : patch.graphs) keep_blobs_of(edit.added);
  std::erase_if(patch.attachments, [&](const Handle& file) { return !blobs.contains(file); });
  patch.metadata = std::move(metadata);
  patch.blobs = std::move(blobs);
}

void fit_to_state(StateReader& state, RulesVersion rules, FactPatch& patch) {
  const std::size_t offered = FactCounts::of(patch.graphs).added;
  drop_idle_edits(state, patch.graphs);
  // Under rules 1 a commit names all that it uses. Under rules 2 that would be a third of a small change.
  const bool names_all = rules == RulesVersion::first && patch.only_adds();
  if (names_all && offered > 0 && FactCounts::of(patch.graphs).added == offered) return;
  const LargeVector<Id> restated = ids_used_by(patch.graphs, !names_all);
  Tribles metadata;
  std::ranges::copy_if(patch.metadata, std::back_inserter(metadata), [&](const Trible& label) {
    return std::ranges::binary_search(restated, label.entity) || !state.value(Tree::labels, label.entity);
  });
  patch.metadata = std::move(metadata);
}

}  // namespace bbg
