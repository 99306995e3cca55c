#include "bbg/trible/fact_change.h"

#include "bbg/base/prefetch.h"
#include "bbg/base/sort.h"

namespace bbg {

void sort_tribles(Tribles& tribles) {
  if (std::ranges::adjacent_find(tribles, std::greater_equal<>()) == tribles.end()) return;
  const LargeVector<std::uint32_t> order = order_of<Trible>(tribles);
  Tribles sorted;
  sorted.reserve(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    prefetch_ahead(i, order.size(), [&](std::size_t soon) { return &tribles[order[soon]]; });
    if (sorted.empty() || sorted.back() != tribles[order[i]]) sorted.push_back(tribles[order[i]]);
  }
  tribles = std::move(sorted);
}

void FactChange::add(FactChange other) {
  if (content.empty() && blobs.blobs().empty()) std::swap(*this, other);
  if (!other.content.empty()) content = union_of(content, other.content);
  if (!other.metadata.empty()) metadata = union_of(metadata, other.metadata);
  blobs.put_all(other.blobs);
  attachments.merge(other.attachments);
}

Tribles union_of(std::span<const Trible> a, std::span<const Trible> b) {
  Tribles result;
  result.reserve(a.size() + b.size());
  std::ranges::set_union(a, b, std::back_inserter(result));
  return result;
}

Tribles intersection_of(std::span<const Trible> a, std::span<const Trible> b) {
  Tribles result;
  std::ranges::set_intersection(a, b, std::back_inserter(result));
  return result;
}

Tribles difference_of(std::span<const Trible> a, std::span<const Trible> b) {
  Tribles result;
  std::ranges::set_difference(a, b, std::back_inserter(result));
  return result;
}

std::span<const Trible> facts_about(std::span<const Trible> facts, const Id& entity) {
  const auto found = std::ranges::equal_range(facts, entity, {}, &Trible::entity);
  return {found.begin(), found.end()};
}

FactCounts FactCounts::of(const GraphEdits& edits) {
  FactCounts counts;
  for (const auto& [graph, edit] : edits) {
    counts.added += edit.added.size();
    counts.removed += edit.removed.size();
  }
  return counts;
}

FactPatch FactPatch::adding(FactChange facts, std::string graph) {
  FactPatch patch{{}, std::move(facts.metadata), std::move(facts.blobs), std::move(facts.attachments)};
  patch.graphs[std::move(graph)].added = std::move(facts.content);
  return patch;
}

void FactPatch::then(FactPatch later) {
  if (graphs.empty() && blobs.blobs().empty()) std::swap(*this, later);
  for (auto& [graph, next] : later.graphs) {
    GraphEdit& edit = graphs[graph];
    edit = edit.empty() ? std::move(next)
                        : GraphEdit{next.applied_to(edit.added),
                                    union_of(difference_of(edit.removed, next.added), next.removed)};
  }
  if (!later.metadata.empty()) metadata = union_of(metadata, later.metadata);
  blobs.put_all(later.blobs);
  attachments.merge(later.attachments);
}

bool FactPatch::only_adds() const {
  return std::ranges::all_of(graphs, [](const auto& entry) {
    return entry.second.empty() || (entry.first.empty() && entry.second.removed.empty());
  });
}

}  // namespace bbg
