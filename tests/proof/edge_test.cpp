#include "bbg/proof/claims/edge_claims.h"
#include "bbg/proof/verify.h"
#include "bbg/prover/edge_prover.h"
#include "bbg/prover/poly/logup_prover.h"
#include "bbg/state/edgesets/edge_set_update.h"
#include "bbg/state/edgesets/edge_store.h"

#include "support/graph.h"

namespace bbg::test {
namespace {

class EdgeProof : public ::testing::Test {
 protected:
  EdgeProof() {
    const Bytes signal = graph.signal(
        {{"a", "b", 1}, {"a", "b", 2}, {"a", "c"}, {"a", "d"}, {"b", "a"}, {"c", "b"}, {"a", "a"}});
    EXPECT_FALSE(graph.try_commit({signal}));
    EdgeSetUpdate update(graph.state, suite());
    update.add(Batch::of(suite(), std::array{ByteView(signal)}));
    Reporter silent;
    update.finish(graph.checkpoint.t(), {1, silent});
    publish();
  }

  void publish() {
    graph.checkpoint = graph.checkpoint.followed_by(graph.checkpoint.t(), graph.state.roots());
  }

  template <class Leaf>
  void forge(Tree tree, ByteView key, const Leaf& leaf) {
    EditList edits;
    edits.put(key, encoded(leaf));
    graph.state.update(tree, edits);
    publish();
  }

  Question question(const Claim& claim, ByteView hint = {}) {
    return {claim, graph.checkpoint, graph.state, graph.strings, hint};
  }

  std::string refusal(const Claim& claim, ByteView hint) {
    try {
      std::ignore = evaluate(question(claim, hint));
      return "";
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), ErrorKind::malformed);
      return error.what();
    }
  }

  /// Shows a's edges from `first` to `end` for `edge a b`, and counts each edge that is looked up somewhere.
  std::string refusal_of_window(std::size_t first, std::size_t end) {
    const Claim claim = Claim::parse({"edge", "a", "b"});
    const std::vector<LiveLink> window(&of_a[first], of_a.data() + end);
    Transcript transcript = start_proof(question(claim));
    transcript.out().varint(first);
    write_fields(transcript.out(), window);
    std::map<EdgeOwner, Lookups> lookups;
    for (std::size_t i = first; i < end; ++i) {
      const TableRow row = row_of(edge_hashes(suite(), of_a)[i]);
      lookups[a].placed.push_back({i, row});
      if (!is_a_to_b(of_a[i])) continue;
      for (const EdgeOwner& owner : owners_of(of_a[i])) lookups[owner].anywhere.push_back(row);
    }
    for (const auto& [owner, wanted] : lookups) {
      const CommittedTable table(
          suite(),
          edge_hashes(suite(), forged.contains(owner) ? forged[owner] : stored_edges(graph.state, owner)));
      LargeVector<Goldilocks> counts(table.padded_rows());
      for (const TableRow& row : wanted.anywhere) {
        std::size_t index = 0;
        while (index + 1 < counts.size() && table[index] != row) ++index;
        counts[index] = counts[index] + Goldilocks(1);
      }
      prove_lookups(transcript, table, wanted, counts, Security::bits_100);
    }
    return refusal(claim, transcript.proof());
  }

  static bool is_a_to_b(const LiveLink& edge) {
    return edge.link.from == cid_of("a") && edge.link.to == cid_of("b");
  }

  std::pair<std::size_t, std::size_t> honest_window() {
    of_a = stored_edges(graph.state, a);
    const auto first = static_cast<std::size_t>(std::ranges::find_if(of_a, is_a_to_b) - of_a.begin());
    return {first > 0 ? first - 1 : 0, first + 3};
  }

  Graph graph;
  const EdgeOwner a = EdgeOwner::of(cid_of("a"));
  LargeVector<LiveLink> of_a;
  std::map<EdgeOwner, LargeVector<LiveLink>> forged;
};

TEST_F(EdgeProof, OnlyTheWindowWithAllTheEdgesOfAPairPasses) {
  const auto honest = honest_window();
  for (std::size_t first = 0; first < of_a.size(); ++first) {
    for (std::size_t end = first; end <= of_a.size(); ++end)
      EXPECT_EQ(refusal_of_window(first, end).empty(), std::pair(first, end) == honest)
          << first << ' ' << end;
  }
}

TEST_F(EdgeProof, AnEdgeThatIsAbsentFromOneIndexIsRefused) {
  const auto [first, end] = honest_window();
  for (const EdgeOwner& owner : {EdgeOwner::of(of_a.front().neuron), EdgeOwner::of(cid_of("b"))}) {
    const auto honest = graph.state.leaf<EdgeSetLeaf>(owner.tree, owner.id).value();
    LargeVector<LiveLink>& edges = forged[owner] = stored_edges(graph.state, owner);
    edges.erase(std::ranges::find_if(edges, is_a_to_b));
    forge(owner.tree, owner.id, EdgeSetLeaf::of(suite(), owner, edges, 1));
    EXPECT_THAT(refusal_of_window(first, end), HasSubstr("is not in its table"));
    forged.clear();
    EXPECT_NE(refusal_of_window(first, end), "");
    EditList no_leaf;
    no_leaf.erase(owner.id);
    graph.state.update(owner.tree, no_leaf);
    EXPECT_THAT(refusal_of_window(first, end), HasSubstr("is missing from"));
    forge(owner.tree, owner.id, honest);
  }
}

TEST_F(EdgeProof, ASetCannotLoseGainOrChangeAnEdge) {
  const Claim claim = Claim::parse({"edgeset", "particle", "a"});
  std::vector<LargeVector<LiveLink>> lists(6, stored_edges(graph.state, a));
  lists[1].pop_back();
  lists[2].push_back(lists[2].back());
  lists[3].front().from_has_text = false;
  std::swap(lists[4].front(), lists[4].back());
  lists[5].clear();
  for (const LargeVector<LiveLink>& list : lists) {
    ByteWriter hint;
    write_fields(hint, list);
    EXPECT_EQ(refusal(claim, hint.view()).empty(), &list == &lists.front());
  }
}

TEST_F(EdgeProof, ColumnsThatDisagreeHaveNoProof) {
  const LargeVector<CidPair> axons = stored_axons(graph.state);
  std::vector<CommittedTable> tables;
  for (std::size_t column = 0; column < 3; ++column) {
    LargeVector<Cid> ids;
    for (const CidPair& axon : axons)
      ids.push_back(axon_id(suite(), Cid::load(axon.data()), second_of(axon)));
    if (column == 2) ids.pop_back();
    tables.emplace_back(suite(), ids);
  }
  forge(Tree::coverage, Coverage::key,
        Coverage{1, 7, tables[0].commitment(), tables[1].commitment(), tables[2].commitment()});
  const Claim claim = Claim::parse({"cross-index"});
  Transcript transcript = start_proof(question(claim));
  prove_same_rows(transcript, tables, Security::bits_100);
  EXPECT_THAT(refusal(claim, transcript.proof()), HasSubstr("do not hold the same rows"));
}

TEST_F(EdgeProof, AnyChangedByteOrAnotherClaimFails) {
  Random random(1);
  for (const std::vector<std::string>& words : {std::vector<std::string>{"edge", "c", "b", "d", "a"},
                                                {"edgeset", "particle", "c"},
                                                {"cross-index"}}) {
    const Claim claim = Claim::parse(words);
    const Proved proved = graph.prove(words);
    ASSERT_EQ(verify(graph.checkpoint.root(), claim, proved.proof).answer, proved.answer);
    EXPECT_FALSE(verify(graph.checkpoint.root(), Claim::parse({"edge", "c", "b"}), proved.proof));
    for (std::size_t at = 0; at < proved.proof.size(); at += 1 + random.below(5)) {
      Bytes changed = proved.proof;
      changed[at] ^= std::byte{1} << random.below(8);
      ASSERT_FALSE(verify(graph.checkpoint.root(), claim, changed)) << claim.text() << ' ' << at;
    }
  }
}

}  // namespace
}  // namespace bbg::test
