#include "bbg/repo/axons.h"

#include <set>

#include "bbg/base/sort.h"
#include "bbg/merkle/tree_diff.h"
#include "bbg/state/leaves.h"
#include "bbg/state/particle.h"

namespace bbg {
namespace {

/// Gathers axons by cid, and then looks up each end's name once, in key order.
class Naming {
 public:
  void add(const Axon& axon, std::uint64_t weight, std::uint64_t old_weight = 0) {
    ends_.insert(ends_.end(), {axon.from, axon.to});
    axons_.push_back({"", "", weight, old_weight});
  }

  /// A name comes from the first of `states` that has it.
  std::vector<AxonWeights> finish(std::initializer_list<StateReader*> states) {
    const Cid* previous = nullptr;
    std::string name;
    for (const std::uint32_t i : order_of<Cid>(ends_)) {
      if (previous == nullptr || *previous != ends_[i]) name = name_of(ends_[i], states);
      previous = &ends_[i];
      (i % 2 == 0 ? axons_[i / 2].from : axons_[i / 2].to) = name;
    }
    std::ranges::sort(axons_);
    return std::move(axons_);
  }

 private:
  static std::string name_of(const Cid& cid, std::initializer_list<StateReader*> states) {
    for (StateReader* state : states) {
      const auto leaf = state->leaf<ParticleLeaf>(Tree::particles, cid);
      if (leaf && leaf->has_text) return state->name_of(cid, true);
    }
    return ParticleRef{"", cid}.spelling();
  }

  LargeVector<Cid> ends_;
  std::vector<AxonWeights> axons_;
};

}  // namespace

std::vector<AxonWeights> all_axons(StateReader& state) {
  Naming naming;
  state.scan(Tree::particles, KeyRange::starting_with({}), [&](ByteView, ByteView value) {
    if (const std::optional<Axon> axon = ParticleLeaf::decode(value).axon) naming.add(*axon, axon->weight);
  });
  return naming.finish({&state});
}

std::vector<AxonWeights> axons_around(StateReader& state, const HashSuite& suite, const Cid& centre,
                                      std::uint64_t depth) {
  std::set<Cid> ids;
  std::set<Cid> seen{centre};
  for (std::set<Cid> ring{centre}; depth > 0 && !ring.empty(); --depth) {
    std::set<Cid> next_ring;
    for (const Cid& particle : ring) {
      for (const Tree tree : {Tree::axons_out, Tree::axons_in}) {
        state.scan(tree, KeyRange::starting_with(particle), [&](ByteView key, ByteView) {
          const Cid other = second_of(key);
          ids.insert(tree == Tree::axons_out ? axon_id(suite, particle, other)
                                             : axon_id(suite, other, particle));
          if (seen.insert(other).second) next_ring.insert(other);
        });
      }
    }
    ring = std::move(next_ring);
  }

  Naming naming;
  for (const Cid& id : ids) {
    const Axon axon = axon_in(state, id);
    naming.add(axon, axon.weight);
  }
  return naming.finish({&state});
}

std::vector<ParticleTotals> all_particles(StateReader& state) {
  std::vector<ParticleTotals> particles;
  state.scan(Tree::particles, KeyRange::starting_with({}), [&](ByteView key, ByteView value) {
    const ParticleLeaf leaf = ParticleLeaf::decode(value);
    if (leaf.energy > 0)
      particles.push_back({state.name_of(Cid::load(key.data()), leaf.has_text), leaf.energy, leaf.rank});
  });
  std::ranges::sort(particles, [](const ParticleTotals& a, const ParticleTotals& b) {
    return std::tie(b.rank, a.name) < std::tie(a.rank, b.name);
  });
  return particles;
}

std::vector<AxonWeights> changed_axons(ProvableState& before, ProvableState& after) {
  Naming naming;
  diff_trees(before.tree(Tree::particles), after.tree(Tree::particles),
             [&](ByteView, std::optional<ByteView> old_value, std::optional<ByteView> new_value) {
               const std::optional<Axon> older = decode_or_zero<ParticleLeaf>(old_value).axon;
               const std::optional<Axon> newer = decode_or_zero<ParticleLeaf>(new_value).axon;
               const std::uint64_t old_weight = older ? older->weight : 0;
               const std::uint64_t weight = newer ? newer->weight : 0;
               if (weight != old_weight) naming.add(newer ? *newer : *older, weight, old_weight);
             });
  return naming.finish({&after, &before});
}

std::vector<SignalId> newly_skipped(ProvableState& before, ProvableState& after) {
  std::vector<SignalId> skipped;
  diff_trees(before.tree(Tree::applied), after.tree(Tree::applied),
             [&](ByteView key, std::optional<ByteView>, std::optional<ByteView> value) {
               if (decode_or_zero<AppliedLeaf>(value).skipped) skipped.push_back(SignalId::load(key.data()));
             });
  return skipped;
}

}  // namespace bbg
