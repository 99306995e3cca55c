// The claim `edge P Q [P Q]...`. P's set is sorted, so opening the edges to Q and one on either side shows
// that there is no other. LogUp then shows that each of them is in all its sets.
#include <set>

#include "bbg/proof/edge_claims.h"
#include "bbg/state/edge_store.h"

namespace bbg {
namespace {

/// Rows of one set that lie side by side.
struct EdgeWindow {
  std::uint64_t first = 0;
  std::vector<LiveLink> edges;

  static auto fields(auto& self) { return std::tie(self.first, self.edges); }
};

std::set<CidPair> pairs_in(const Question& question) {
  std::set<CidPair> pairs;
  for (std::size_t i = 0; i < question.claim.argument_count(); i += 2)
    pairs.insert(pair_of(question.particle(i), question.particle(i + 1)));
  return pairs;
}

EdgeOwner source_of(const CidPair& pair) {
  return EdgeOwner::of(Cid::load(pair.data()));
}

/// Whether an edge of the source's set comes before those of `pair`, is one of them, or comes after.
std::strong_ordering locate(const LiveLink& edge, const CidPair& pair) {
  const LiveLink wanted{.link = {Cid::load(pair.data()), second_of(pair)}};
  return EdgePlace::of(edge, source_of(pair)).ends <=> EdgePlace::of(wanted, source_of(pair)).ends;
}

/// Gathers what prover and verifier both make of the windows.
class Membership {
 public:
  explicit Membership(const HashSuite& suite) : suite_(suite) {}

  void add(const CidPair& pair, const EdgeWindow& window) {
    const LargeVector<Digest> hashes = edge_hashes(suite_, window.edges);
    for (std::size_t i = 0; i < hashes.size(); ++i) {
      lookups[source_of(pair)].placed.push_back({window.first + i, row_of(hashes[i])});
      if (std::is_neq(locate(window.edges[i], pair))) continue;
      found.push_back(window.edges[i]);
      for (const EdgeOwner& owner : owners_of(found.back()))
        lookups[owner].anywhere.push_back(row_of(hashes[i]));
    }
  }

  LargeVector<LiveLink> found;
  std::map<EdgeOwner, Lookups> lookups;

 private:
  const HashSuite& suite_;
};

/// Calls `visit` for each pair whose source has a set.
void find_windows(const Question& question,
                  const std::function<void(const CidPair&, const EdgeWindow&)>& visit) {
  std::optional<EdgeOwner> source;
  LargeVector<LiveLink> set;
  for (const CidPair& pair : pairs_in(question)) {
    if (std::exchange(source, source_of(pair)) != source_of(pair))
      set = stored_edges(question.state, *source);
    if (set.empty()) continue;
    auto first = std::ranges::partition_point(
        set, [&](const LiveLink& edge) { return std::is_lt(locate(edge, pair)); });
    auto end = std::ranges::partition_point(
        set, [&](const LiveLink& edge) { return std::is_lteq(locate(edge, pair)); });
    if (first != set.begin()) --first;
    if (end != set.end()) ++end;
    visit(pair, {static_cast<std::uint64_t>(first - set.begin()), {first, end}});
  }
}

bool shows_all_of(const CidPair& pair, const EdgeWindow& window, std::uint64_t rows) {
  std::span<const LiveLink> inside = window.edges;
  if (inside.empty() || inside.size() > rows || window.first > rows - inside.size()) return false;
  const bool has_before = std::is_lt(locate(inside.front(), pair));
  const bool has_after = std::is_gt(locate(inside.back(), pair));
  if (!has_before && window.first > 0) return false;
  if (!has_after && window.first + inside.size() < rows) return false;
  inside = inside.first(inside.size() - (has_after ? 1 : 0)).subspan(has_before ? 1 : 0);
  return std::ranges::all_of(inside, [&](const LiveLink& edge) { return std::is_eq(locate(edge, pair)); });
}

Rows look_up_edges(const Question& question) {
  LargeVector<LiveLink> found;
  find_windows(question, [&](const CidPair& pair, const EdgeWindow& window) {
    for (const LiveLink& edge : window.edges) {
      if (std::is_eq(locate(edge, pair))) found.push_back(edge);
    }
  });
  return describe_edges(question, std::move(found));
}

Bytes prove_edges(const Question& question) {
  Transcript transcript = start_proof(question);
  Membership membership(question.suite());
  find_windows(question, [&](const CidPair& pair, const EdgeWindow& window) {
    write_fields(transcript.out(), window);
    membership.add(pair, window);
  });
  const ClaimOptions& options = question.options;
  for (const auto& [owner, lookups] : membership.lookups) {
    const CommittedTable table(question.suite(),
                               edge_hashes(question.suite(), stored_edges(question.state, owner)),
                               options.threads);
    prove_lookups(transcript, table, lookups, count_lookups(table, lookups.anywhere), options.security,
                  options.threads);
  }
  return transcript.proof();
}

Rows check_edges(const Question& question) {
  auto [transcript, security] = open_proof(question);
  const auto leaf_of = [&](const EdgeOwner& owner) {
    return question.state.leaf<EdgeSetLeaf>(owner.tree, owner.id);
  };
  Membership membership(question.suite());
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

ClaimKind edge_membership_claim() {
  return {.name = "edge",
          .usage = "P Q [P Q]...",
          .meaning = "every single link from P to Q, shown to be in all its EdgeSets",
          .parameters = std::vector(4, Parameter::particle),
          .evaluate = check_edges,
          .find_hint = prove_edges,
          .repeated = 2,
          .look_up = look_up_edges};
}

}  // namespace bbg
