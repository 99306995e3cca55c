// The claim `edge P Q [P Q]...`. P's EdgeSet is sorted, so opening the edges to Q and one on either side
// shows that there is no other. LogUp then shows that each of them is in all its sets.
#pragma once

#include <map>
#include <set>

#include "bbg/proof/claims/edge_claims.h"

namespace bbg {

/// Consecutive edges of one EdgeSet, starting at row `first`.
struct EdgeWindow {
  std::uint64_t first = 0;
  std::vector<LiveLink> edges;

  static auto fields(auto& self) { return std::tie(self.first, self.edges); }
};

/// The pairs of ends that the claim names.
[[nodiscard]] std::set<CidPair> pairs_in(const Question& question);

[[nodiscard]] EdgeOwner source_of(const CidPair& pair);

/// Whether an edge of the source's set comes before those of `pair`, is one of them, or comes after.
[[nodiscard]] std::strong_ordering locate_edge(const LiveLink& edge, const CidPair& pair);

/// Turns windows into the edges found and the LogUp lookups for each set. Prover and verifier both use it.
class EdgeLookups {
 public:
  explicit EdgeLookups(const HashSuite& suite) : suite_(suite) {}

  /// `window` is a part of the set of the source of `pair`.
  void add(const CidPair& pair, const EdgeWindow& window);

  LargeVector<LiveLink> found;
  std::map<EdgeOwner, Lookups> lookups;

 private:
  const HashSuite& suite_;
};

[[nodiscard]] ClaimKind edge_membership_claim();

}  // namespace bbg
