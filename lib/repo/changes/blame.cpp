#include "bbg/repo/changes/blame.h"

#include "bbg/repo/changes/fact_history.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/commits/touched_axons.h"

namespace bbg {
namespace {

/// Moves out of `facts` and returns those that a parent has, given what leads from that parent to them.
GraphEdits take_inherited(GraphEdits& facts, const GraphEdits& since_parent) {
  GraphEdits inherited;
  for (auto& [graph, edit] : facts) {
    const auto change = since_parent.find(graph);
    Tribles fresh =
        change == since_parent.end() ? Tribles() : intersection_of(edit.added, change->second.added);
    if (fresh.size() < edit.added.size()) inherited[graph].added = difference_of(edit.added, fresh);
    edit.added = std::move(fresh);
  }
  std::erase_if(facts, [](const auto& entry) { return entry.second.empty(); });
  return inherited;
}

std::map<CidPair, AxonWeights> axons_of(StateReader& state, const HashSuite& suite, const Cid& particle) {
  std::map<CidPair, AxonWeights> axons;
  for (const AxonWeights& axon : axons_around(state, suite, particle, 1))
    axons[pair_of(ParticleRef::parse(axon.from).id(suite), ParticleRef::parse(axon.to).id(suite))] = axon;
  return axons;
}

}  // namespace

std::vector<BlamedFact> blame_facts(Repository& repository, const Commit& commit, const Id& entity) {
  BlobSource& blobs = repository.store();
  FactHistory history(repository, blobs, entity);
  std::vector<BlamedFact> blamed;
  std::vector<std::pair<Commit, GraphEdits>> suspects;
  suspects.emplace_back(commit, history.difference(std::nullopt, commit));
  while (!suspects.empty()) {
    auto [suspect, facts] = std::move(suspects.back());
    suspects.pop_back();
    for (const Handle& id : suspect.parents) {
      if (facts.empty()) break;
      Commit parent = Commit::read(blobs, id);
      GraphEdits inherited = take_inherited(facts, history.difference(parent, suspect));
      if (!inherited.empty()) suspects.emplace_back(std::move(parent), std::move(inherited));
    }
    for (const auto& [graph, edit] : facts) {
      for (const Trible& fact : edit.added) blamed.push_back({graph, fact, suspect});
    }
  }
  return blamed;
}

std::vector<BlamedAxon> blame_axons(Repository& repository, const Commit& commit,
                                    const ParticleRef& particle) {
  BlobSource& blobs = repository.store();
  const std::optional<Commit> last = last_state_of(blobs, commit);
  if (!last) return {};
  const HashSuite& suite = last->read_checkpoint(blobs).suite();
  const Cid cid = particle.id(suite);
  std::vector<BlamedAxon> blamed;
  repository.read_state(*last, [&](StateReader& state) {
    blamed.clear();
    std::map<CidPair, AxonWeights> left = axons_of(state, suite, cid);
    const auto was_applied = [&](const SignalId& id) {
      const auto leaf = state.leaf<AppliedLeaf>(Tree::applied, id);
      return leaf && !leaf->skipped;
    };
    for (const Commit& suspect : left.empty() ? std::vector<Commit>() : history_of(blobs, {&last->id, 1})) {
      const std::optional<Batch> batch = left.empty() ? std::nullopt : suspect.read_batch(blobs, suite);
      if (!batch) continue;
      for (const CidPair& ends : axons_touched(*batch, suite, cid, was_applied)) {
        if (auto axon = left.extract(ends)) blamed.push_back({std::move(axon.mapped()), suspect});
      }
    }
  });
  std::ranges::sort(blamed, {}, &BlamedAxon::axon);
  return blamed;
}

}  // namespace bbg
