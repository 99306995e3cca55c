#include "bbg/repo/changes/commit_merge.h"

#include "bbg/repo/changes/patch_trimming.h"
#include "bbg/repo/commits/history.h"

namespace bbg {

std::vector<Commit> merge_bases(BlobSource& blobs, std::span<const Handle> tips, const Handle& other) {
  const std::vector<Commit> own = commits_between(blobs, tips, {&other, 1});
  const std::vector<Handle> common = own.empty() ? std::vector{other} : boundary_of(own);
  std::vector<Commit> bases;
  std::vector<Handle> parents;
  for (const Handle& id : common)
    std::ranges::copy(bases.emplace_back(Commit::read(blobs, id)).parents, std::back_inserter(parents));
  if (bases.size() > 1) {
    const std::vector<Commit> highest = commits_between(blobs, parents, common);
    std::erase_if(bases,
                  [&](const Commit& base) { return std::ranges::count(highest, base.id, &Commit::id) == 0; });
  }
  std::ranges::sort(bases, {},
                    [](const Commit& base) { return std::pair(base.step ? base.step->t : 0, base.id); });
  return bases;
}

MergedFacts CommitMerge::merge(const Commit& other, bool other_is_ours, const MergeOptions& options) {
  HistoryLabels labels(repository_, blobs_, {target_.id, other.id});
  const MergeGround ground{state_, target_.read_checkpoint(blobs_).suite(), labels.lookup(), blobs_};
  FactVersions versions{base_of(ground, {&target_.id, 1}, other.id), {}, history_.difference(target_, other)};
  if (other_is_ours) std::swap(versions.ours, versions.theirs);
  return merge_facts(ground, std::move(versions), options);
}

// Several bases are merged with each other first, keeping both sides of any conflict.
GraphEdits CommitMerge::base_of(const MergeGround& ground, std::span<const Handle> tips,
                                const Handle& other) {
  const std::vector<Commit> bases = merge_bases(blobs_, tips, other);
  if (bases.empty()) return history_.difference(target_, std::nullopt);
  if (bases.size() == 1) return history_.difference(target_, bases.front());

  std::vector<Handle> ids;
  std::ranges::transform(bases, std::back_inserter(ids), &Commit::id);
  if (const auto known = merged_bases_.find(ids); known != merged_bases_.end()) return known->second;
  const MergeOptions both{.settle = [](const FactConflict&) { return Take::both; }};
  GraphEdits merged = history_.difference(target_, bases.front());
  for (std::size_t i = 1; i < bases.size(); ++i) {
    GraphEdits base = base_of(ground, std::span(ids).first(i), ids[i]);
    merged = merge_facts(ground, {std::move(base), std::move(merged), history_.difference(target_, bases[i])},
                         both)
                 .patch.graphs;
  }
  return merged_bases_[ids] = std::move(merged);
}

MergedFacts CommitMerge::repeat(const std::optional<Commit>& from, const std::optional<Commit>& to,
                                const MergeOptions& options) {
  std::vector<Handle> tips{target_.id};
  if (from) tips.push_back(from->id);
  if (to) tips.push_back(to->id);
  HistoryLabels labels(repository_, blobs_, tips);
  MergedFacts merged =
      merge_facts({state_, target_.read_checkpoint(blobs_).suite(), labels.lookup(), blobs_},
                  {history_.difference(target_, from), {}, history_.difference(target_, to)}, options);
  if (to) supply(merged.patch, *to);
  return merged;
}

/// `source` does not become an ancestor, so the new commit must itself hold what its facts take from there.
void CommitMerge::supply(FactPatch& patch, const Commit& source) {
  for (const Commit& commit : commits_between(blobs_, {&target_.id, 1}, {&source.id, 1})) {
    const Commit::Archive labels = Commit::read_archive(blobs_, commit.metadata);
    patch.metadata.insert(patch.metadata.end(), labels.tribles.begin(), labels.tribles.end());
    const Commit::Archive files =
        Commit::read_archive(blobs_, commit.step ? commit.step->manifest : std::nullopt);
    for (const Trible& entry : files.tribles) patch.attachments.insert(entry.value.as<Handle>());
  }
  sort_tribles(patch.metadata);
  for (const auto& [graph, edit] : patch.graphs) {
    for (const Trible& fact : edit.added) {
      if (!patch.attachments.contains(fact.value.as<Handle>())) continue;
      if (auto file = blobs_.find(fact.value.as<Handle>())) patch.blobs.put(std::move(*file));
    }
  }
  drop_unused_parts(patch);
}

}  // namespace bbg
