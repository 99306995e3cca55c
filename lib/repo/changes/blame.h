// Finds the commits that last set the facts and the links of a name.
#pragma once

#include "bbg/repo/axons.h"
#include "bbg/repo/repository.h"

namespace bbg {

struct BlamedFact {
  std::string graph;
  Trible fact;
  Commit commit;
};

/// For each fact about `entity` at `commit`, the commit since which it has held. A merge passes the blame to
/// its first parent that has the fact.
[[nodiscard]] std::vector<BlamedFact> blame_facts(Repository& repository, const Commit& commit,
                                                  const Id& entity);

struct BlamedAxon {
  AxonWeights axon;
  Commit commit;
};

/// For each axon from or to `particle`, the newest commit that added a link to it or took one back. They are
/// sorted by name.
[[nodiscard]] std::vector<BlamedAxon> blame_axons(Repository& repository, const Commit& commit,
                                                  const ParticleRef& particle);

}  // namespace bbg
