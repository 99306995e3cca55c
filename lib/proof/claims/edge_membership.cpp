#include "bbg/proof/claims/edge_membership.h"

#include <set>

namespace bbg {
namespace {

bool shows_all_of(const CidPair& pair, const EdgeWindow& window, std::uint64_t rows) {
  std::span<const LiveLink> inside = window.edges;
  if (inside.empty() || inside.size() > rows || window.first > rows - inside.size()) return false;
  const bool has_before = std::is_lt(locate_edge(inside.front(), pair));
  const bool has_after = std::is_gt(locate_edge(inside.back(), pair));
  if (!has_before && window.first > 0) return false;
  if (!has_after && window.first + inside.size() < rows) return false;
  inside = inside.first(inside.size() - (has_after ? 1 : 0)).subspan(has_before ? 1 : 0);
  return std::ranges::all_of(inside,
                             [&](const LiveLink& edge) { return std::is_eq(locate_edge(edge, pair)); });
}

Rows check_edges(const Question& question) {
  auto [transcript, security] = open_proof(question);
  const auto leaf_of = [&](const EdgeOwner& owner) {
    return question.state.leaf<EdgeSetLeaf>(owner.tree, owner.id);
  };
  EdgeLookups membership(question.suite());
  for (const CidPair& pair : pairs_in(question)) {
    const std::optional<EdgeSetLeaf> leaf = leaf_of(source_of(pair));
    if (!leaf) continue;
    const auto window = read_fields<EdgeWindow>(transcript.in());
    if (!shows_all_of(pair, window, leaf->edges.rows))
      fail(ErrorKind::malformed, "it does not show where the edges of a pair begin and end");
    membership.add(pair, window);
  }
  for (const auto& [owner, lookups] : membership.lookups) {
    const std::optional<EdgeSetLeaf> leaf = leaf_of(owner);
    if (!leaf) fail(ErrorKind::malformed, "an edge is missing from ", info_of(owner.tree).name);
    verify_lookups(transcript, leaf->edges, lookups, security);
  }
  transcript.in().expect_end();
  return describe_edges(question, std::move(membership.found));
}

}  // namespace

std::set<CidPair> pairs_in(const Question& question) {
  std::set<CidPair> pairs;
  for (std::size_t i = 0; i < question.claim.argument_count(); i += 2)
    pairs.insert(pair_of(question.particle(i), question.particle(i + 1)));
  return pairs;
}

EdgeOwner source_of(const CidPair& pair) {
  return EdgeOwner::of(Cid::load(pair.data()));
}

std::strong_ordering locate_edge(const LiveLink& edge, const CidPair& pair) {
  const LiveLink wanted{.link = {Cid::load(pair.data()), second_of(pair)}};
  return EdgePlace::of(edge, source_of(pair)).ends <=> EdgePlace::of(wanted, source_of(pair)).ends;
}

void EdgeLookups::add(const CidPair& pair, const EdgeWindow& window) {
  const LargeVector<Digest> hashes = edge_hashes(suite_, window.edges);
  for (std::size_t i = 0; i < hashes.size(); ++i) {
    lookups[source_of(pair)].placed.push_back({window.first + i, row_of(hashes[i])});
    if (std::is_neq(locate_edge(window.edges[i], pair))) continue;
    found.push_back(window.edges[i]);
    for (const EdgeOwner& owner : owners_of(found.back()))
      lookups[owner].anywhere.push_back(row_of(hashes[i]));
  }
}

ClaimKind edge_membership_claim() {
  return {.name = "edge",
          .usage = "P Q [P Q]...",
          .meaning = "every single link from P to Q, shown to be in all its EdgeSets",
          .parameters = std::vector(4, Parameter::particle),
          .evaluate = check_edges,
          .takes_hint = true,
          .repeated = 2};
}

}  // namespace bbg
