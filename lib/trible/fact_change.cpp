#include "bbg/trible/fact_change.h"

#include "bbg/base/prefetch.h"
#include "bbg/base/sort.h"

namespace bbg {
namespace {

void unite(Tribles& into, const Tribles& more) {
  Tribles united;
  united.reserve(into.size() + more.size());
  std::ranges::set_union(into, more, std::back_inserter(united));
  into = std::move(united);
}

}  // namespace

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
  if (!other.content.empty()) unite(content, other.content);
  if (!other.metadata.empty()) unite(metadata, other.metadata);
  blobs.put_all(other.blobs);
  attachments.merge(other.attachments);
}

}  // namespace bbg
