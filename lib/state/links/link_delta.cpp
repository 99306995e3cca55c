#include "bbg/state/links/link_delta.h"

#include <cassert>

#include "bbg/base/sort.h"

namespace bbg {
namespace {

/// Returns the ranks of `more`.
LargeVector<std::uint32_t> rank_particles(const HashSuite& suite, std::span<const ListedParticle> more,
                                          LinkDelta& delta) {
  LargeVector<ListedParticle> listed;
  for (const Signal* signal : delta.signals) {
    listed.insert(listed.end(), signal->particles.begin(), signal->particles.end());
  }
  listed.insert(listed.end(), more.begin(), more.end());
  const LargeVector<Cid> cids = cids_of(suite, listed);

  LargeVector<std::uint32_t> ranks(listed.size());
  delta.cids.reserve(listed.size());
  delta.texts.reserve(listed.size());
  for (const std::uint32_t i : order_of<Cid>(cids)) {
    if (delta.cids.empty() || delta.cids.back() != cids[i]) {
      delta.cids.push_back(cids[i]);
      delta.texts.emplace_back();
    }
    if (listed[i].is_text) delta.texts.back() = as_text(listed[i].bytes);
    ranks[i] = static_cast<std::uint32_t>(delta.cids.size() - 1);
  }

  auto next = ranks.begin();
  for (const Signal* signal : delta.signals) {
    delta.ranks.emplace_back(next, next + std::ssize(signal->particles));
    next += std::ssize(signal->particles);
  }
  return {next, ranks.end()};
}

/// `axon` must not sort before the last of `axons`.
void add_at_end(LargeVector<AxonDelta>& axons, const AxonDelta& axon) {
  if (axons.empty() || axons.back().from != axon.from || axons.back().to != axon.to)
    return axons.push_back(axon);
  axons.back().totals.add(axon.totals);
}

void sum_axons(LinkDelta& delta) {
  LargeVector<Link> ranked;
  ranked.reserve(delta.link_count);
  for (std::size_t i = 0; i < delta.signals.size(); ++i) {
    for (const Link& link : delta.signals[i]->links) {
      ranked.push_back({delta.ranks[i][link.from], delta.ranks[i][link.to], link.amount, link.valence});
    }
  }
  ranked = sort_into_groups(
      ranked.size(), delta.cids.size(), [&](std::size_t i) { return ranked[i].from; },
      [&](std::size_t i) { return ranked[i]; },
      [](std::span<Link> group) { std::ranges::sort(group, {}, &Link::to); });

  delta.axons.reserve(ranked.size());
  for (const Link& link : ranked)
    add_at_end(delta.axons, {link.from, link.to, LinkTotals::of(link.amount, link.valence)});
}

/// Sealed particles ascend by cid, so its axons are already in the order of their `ranks`.
void add_sealed(const Sealed& sealed, std::span<const std::uint32_t> ranks, LinkDelta& delta) {
  LargeVector<AxonDelta> all = std::exchange(delta.axons, {});
  for (const SealedAxon& axon : sealed.axons)
    all.push_back({ranks[to_size(axon.from)], ranks[to_size(axon.to)], axon.totals});
  std::ranges::inplace_merge(all, all.end() - std::ssize(sealed.axons), {},
                             [](const AxonDelta& axon) { return std::pair(axon.from, axon.to); });
  for (const AxonDelta& axon : all) add_at_end(delta.axons, axon);
}

}  // namespace

LinkDelta::LinkDelta(const HashSuite& suite, std::vector<const Signal*> admitted, const Sealed* sealed)
    : signals(std::move(admitted)) {
  for (const Signal* signal : signals) link_count += signal->links.size();
  const LargeVector<std::uint32_t> sealed_ranks =
      rank_particles(suite, sealed != nullptr ? sealed->particles : std::span<const ListedParticle>(), *this);
  sum_axons(*this);
  if (sealed != nullptr) add_sealed(*sealed, sealed_ranks, *this);

  assert(is_sorted_distinct(cids));
  assert(is_sorted_distinct(axons, [](const AxonDelta& axon) { return std::pair(axon.from, axon.to); }));

  energies.assign(cids.size(), 0);
  for (const AxonDelta& axon : axons) {
    energies[axon.from] += axon.totals.weight;
    if (axon.to != axon.from) energies[axon.to] += axon.totals.weight;
  }
}

}  // namespace bbg
