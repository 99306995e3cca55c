#include "bbg/state/link_delta.h"

#include "bbg/base/sort.h"

namespace bbg {
namespace {

LargeVector<Cid> cids_of(const HashSuite& suite, std::span<const ListedParticle> particles) {
  LargeVector<Cid> cids(particles.size());
  LargeVector<HashJob> jobs;
  jobs.reserve(particles.size());
  for (std::size_t i = 0; i < particles.size(); ++i) {
    if (particles[i].is_text) {
      jobs.push_back({particles[i].bytes, cids[i].data()});
    } else {
      cids[i] = Cid::load(particles[i].bytes.data());
    }
  }
  suite.hash_many(Domain::content, jobs);
  return cids;
}

void rank_particles(const HashSuite& suite, LinkDelta& delta) {
  LargeVector<ListedParticle> listed;
  for (const Signal* signal : delta.signals) {
    listed.insert(listed.end(), signal->particles.begin(), signal->particles.end());
  }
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

  delta.energies.assign(delta.cids.size(), 0);
  delta.axons.reserve(ranked.size());
  for (const Link& link : ranked) {
    if (delta.axons.empty() || delta.axons.back().from != link.from || delta.axons.back().to != link.to) {
      delta.axons.push_back({link.from, link.to, 0, 0, 0, 0});
    }
    AxonDelta& axon = delta.axons.back();
    axon.weight += link.amount;
    axon.stake_yes += link.valence > 0 ? link.amount : 0;
    axon.stake_no += link.valence < 0 ? link.amount : 0;
    axon.meta_score += link.valence;
    delta.energies[link.from] += link.amount;
    if (link.to != link.from) delta.energies[link.to] += link.amount;
  }
}

}  // namespace

LinkDelta::LinkDelta(const HashSuite& suite, std::vector<const Signal*> admitted)
    : signals(std::move(admitted)) {
  for (const Signal* signal : signals) link_count += signal->links.size();
  rank_particles(suite, *this);
  sum_axons(*this);
}

}  // namespace bbg
