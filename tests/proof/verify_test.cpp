#include "bbg/proof/verify.h"

#include "bbg/merkle/mmr.h"
#include "bbg/merkle/witness.h"
#include "bbg/proof/proof_file.h"
#include "bbg/prover/witness_writer.h"
#include "bbg/shares/fraud_proof.h"
#include "bbg/trible/fact_encoder.h"

#include "support/economy.h"

namespace bbg::test {
namespace {

using Words = std::vector<std::string>;

class ProofTest : public ::testing::Test {
 protected:
  ProofTest() {
    Random random(1);
    graph.commit(random_links(random, 150, 40));
    old_root = graph.checkpoint.root();
    graph.commit({{"app", "lib", 2, 1},
                  {"tool", "lib", 3},
                  {concat("cid:", cid_of("nameless")), "lib"},
                  {"lib", "app"}});
    SignalBuilder builder;
    for (const Operation& operation : std::vector<Operation>{
             CreateCoin{"gold", neuron(1)}, MintCoins{cid_of("gold"), {neuron(1), 5}}, MintCard{{"picture"}},
             SetName{"stable", {"lib"}}, SetLocation{{-5, 7}}, PutFile{cid_of("app")}})
      builder.add(operation);
    const Bytes signal = builder.sign(suite(), {graph.checkpoint.genesis()}, key(1)).copy();
    EXPECT_FALSE(graph.try_commit({signal}));
    coins = open_coins(suite(), neuron(1), cid_of("gold"), 5, {Signal::decode(suite(), signal).id}).digest;
  }

  [[nodiscard]] std::vector<Words> claims_with_rows() const {
    return {{"in", "lib"},
            {"out", "app"},
            {"axon", "app", "lib"},
            {"particle", concat("cid:", cid_of("lib"))},
            {"neuron", neuron(1).hex()},
            {"ledger"},
            {"record", coins.hex()},
            {"coin", "gold"},
            {"card", cid_of("picture").hex()},
            {"name", "stable"},
            {"location", neuron(1).hex()},
            {"locations", "-1", "-1", "0", "1"},
            {"file", "app"},
            {"batch", "1"},
            {"time", "steps", "0", "1"},
            {"history", old_root.hex()},
            {"history", graph.checkpoint.root().hex()}};
  }

  static std::vector<Words> claims_without_rows() {
    return {{"in", "tool"},
            {"out", "nobody"},
            {"axon", "lib", "tool"},
            {"particle", "nobody"},
            {"neuron", Digest().hex()},
            {"coin", "lead"},
            {"name", "picture"},
            {"locations", "0", "-1", "1", "1"},
            {"batch", "3"},
            {"time", "years", "1970", "2000"},
            {"time", "days", "2", "1"},
            {"history", Digest().hex()}};
  }

  [[nodiscard]] std::vector<Words> all_claims() const {
    std::vector<Words> claims = claims_with_rows();
    std::ranges::copy(claims_without_rows(), std::back_inserter(claims));
    return claims;
  }

  /// Why the proof of `words` is refused once `tamper` has had its way with it.
  std::string refusal(const Words& words, const std::function<void(ProofFile&)>& tamper) {
    const Bytes honest = graph.prove(words).proof;
    ProofFile proof = ProofFile::decode(honest);
    tamper(proof);
    const Verdict verdict = verify(graph.checkpoint.root(), Claim::parse(words), proof.encode());
    EXPECT_FALSE(verdict);
    return verdict.reason;
  }

  Bytes witness(Tree tree, const std::vector<KeyRange>& ranges) {
    return write_witness(shape_of(suite(), tree), graph.state.tree(tree), ranges);
  }

  [[nodiscard]] TrustedKey publisher() const { return {key(1).public_key(), graph.checkpoint.genesis()}; }

  Graph graph;
  Root old_root;
  Digest coins;
};

TEST_F(ProofTest, EveryClaimVerifiesToTheAnswerThatWasProved) {
  for (const Words& words : all_claims()) {
    const Proved proved = graph.prove(words);
    EXPECT_EQ(proved.answer.rows, graph.rows(words));
    EXPECT_EQ(proved.answer.rows.empty(), std::ranges::count(claims_without_rows(), words) == 1)
        << proved.answer.claim;
    EXPECT_EQ(verify(graph.checkpoint.root(), Claim::parse(words), proved.proof).answer, proved.answer);
    EXPECT_EQ(verify_any_claim(publisher(), proved.proof).answer, proved.answer);
  }
}

TEST_F(ProofTest, RowsShowNamesOrElseCids) {
  std::vector<Row> brief;
  for (const Row& row : graph.rows({"in", "lib"})) brief.push_back({row[0], row[5], row[6]});
  EXPECT_THAT(brief, ElementsAre(Row{"app", 2UL, 2UL}, Row{concat("cid:", cid_of("nameless")), 1UL, 0UL},
                                 Row{"tool", 3UL, 0UL}));
}

TEST_F(ProofTest, ATextAndItsCidAreOneClaim) {
  const Proved by_text = graph.prove({"in", "lib"});
  const Verdict verdict =
      verify(graph.checkpoint.root(), Claim::parse({"in", concat("cid:", cid_of("lib"))}), by_text.proof);
  EXPECT_EQ(verdict.answer.value().rows, by_text.answer.rows);
}

TEST_F(ProofTest, EdgesOnlyNeedsOneTree) {
  const Proved proved =
      prove(Claim::parse({"in", "lib"}).without_weights(), graph.checkpoint, graph.state, graph.strings);
  EXPECT_EQ(ProofFile::decode(proved.proof).witnesses.size(), 1);
  const Answer answer =
      verify(graph.checkpoint.root(), Claim::parse({"in", "lib"}), proved.proof).answer.value();
  EXPECT_EQ(answer.rows.size(), 3);
  EXPECT_EQ(answer.columns.back().name, "axon");
}

TEST_F(ProofTest, AbsenceHoldsInAnEmptyTreeButAnEmptyProofIsNotAbsence) {
  Graph empty;
  const Verdict verdict =
      verify(empty.checkpoint.root(), Claim::parse({"in", "lib"}), empty.prove({"in", "lib"}).proof);
  EXPECT_THAT(verdict.answer.value().rows, IsEmpty());

  EXPECT_FALSE(verify(graph.checkpoint.root(), Claim::parse({"in", "lib"}), {}));
  for (const char* name : {"lib", "nobody"}) {
    EXPECT_THAT(refusal({"in", name}, [](ProofFile& proof) { proof.witnesses = {}, proof.texts = {}; }),
                HasSubstr("no witness"));
  }
}

TEST_F(ProofTest, HidingAnyRowBehindItsHashFails) {
  std::vector<KeyRange> rows;
  graph.state.scan(Tree::axons_in, KeyRange::starting_with(cid_of("lib")),
                   [&](ByteView key, ByteView) { rows.push_back(KeyRange::starting_with(key)); });
  ASSERT_EQ(rows.size(), 3);
  for (std::ptrdiff_t dropped = 0; dropped < 3; ++dropped) {
    std::vector<KeyRange> kept = rows;
    kept.erase(kept.begin() + dropped);
    const Bytes shorter = witness(Tree::axons_in, kept);
    EXPECT_THAT(refusal({"in", "lib"}, [&](ProofFile& proof) { proof.witnesses[Tree::axons_in] = shorter; }),
                HasSubstr("leaves out"));
  }
}

TEST_F(ProofTest, CuttingOutAnySiblingFails) {
  const Bytes honest = witness(Tree::particles, {KeyRange::starting_with(cid_of("lib"))});
  for (std::ptrdiff_t at = 0; at + 33 <= std::ssize(honest); ++at) {
    Bytes cut = honest;
    cut.erase(cut.begin() + at, cut.begin() + at + 33);
    refusal({"particle", "lib"}, [&](ProofFile& proof) { proof.witnesses[Tree::particles] = cut; });
  }
}

TEST_F(ProofTest, AWithheldOrSwappedTextFails) {
  EXPECT_THAT(refusal({"in", "lib"}, [](ProofFile& proof) { proof.texts.pop_back(); }),
              HasSubstr("withholds"));
  EXPECT_THAT(refusal({"out", "app"}, [](ProofFile& proof) { proof.texts = {as_bytes("Lib")}; }),
              HasSubstr("withholds"));
  EXPECT_THAT(refusal({"in", "lib"}, [](ProofFile& proof) { std::ranges::reverse(proof.texts); }),
              HasSubstr("order"));
}

TEST_F(ProofTest, AnythingThatTheClaimDoesNotNeedFails) {
  const Bytes wider = witness(
      Tree::particles, {KeyRange::starting_with(cid_of("lib")), KeyRange::starting_with(cid_of("app"))});
  const Bytes unread = witness(Tree::ledger, {KeyRange::starting_with({})});
  const Words words{"particle", "lib"};
  EXPECT_THAT(refusal(words, [&](ProofFile& proof) { proof.witnesses[Tree::particles] = wider; }),
              HasSubstr("not need"));
  EXPECT_THAT(refusal(words, [&](ProofFile& proof) { proof.witnesses[Tree::ledger] = unread; }),
              HasSubstr("not need"));
  EXPECT_THAT(refusal(words, [](ProofFile& proof) { proof.texts = {as_bytes("lib")}; }),
              HasSubstr("not need"));
  EXPECT_THAT(refusal(words, [](ProofFile& proof) { proof.hint = as_bytes("x"); }), HasSubstr("no hint"));
}

TEST_F(ProofTest, AnyChangedMissingOrAddedByteFails) {
  Random random(2);
  const Root root = graph.checkpoint.root();
  for (const Words& words : all_claims()) {
    Bytes proof = graph.prove(words).proof;
    for (std::size_t at = 0; at < proof.size(); ++at) {
      const auto change = static_cast<std::byte>(at % 2 == 0 ? 1 : random.below(255) + 1);
      proof[at] ^= change;
      ASSERT_FALSE(verify_any_claim(root, proof)) << words[0] << ' ' << at;
      proof[at] ^= change;
      ASSERT_FALSE(verify_any_claim(root, ByteView(proof).first(at)));
    }
    proof.push_back({});
    ASSERT_FALSE(verify_any_claim(root, proof));
  }
}

TEST_F(ProofTest, AProofHoldsForNoOtherClaim) {
  for (const Words& proved : all_claims()) {
    const Bytes proof = graph.prove(proved).proof;
    for (const Words& asked : all_claims()) {
      EXPECT_EQ(verify(graph.checkpoint.root(), Claim::parse(asked), proof).answer.has_value(),
                asked == proved);
    }
  }
}

TEST_F(ProofTest, RelabellingAProofDoesNotMoveItToAnotherKeyOrTree) {
  const auto relabelled = [&](const Words& asked, const Words& proved, Tree tree) {
    const Bytes other = graph.prove(proved).proof;
    return refusal(asked, [&](ProofFile& proof) {
      proof.witnesses[tree] = ProofFile::decode(other).witnesses.begin()->second;
    });
  };
  EXPECT_THAT(relabelled({"particle", "lib"}, {"particle", "nobody"}, Tree::particles),
              HasSubstr("leaves out"));
  EXPECT_THAT(relabelled({"in", "nobody"}, {"out", "nobody"}, Tree::axons_in), HasSubstr("does not hash"));
}

TEST_F(ProofTest, AProofHoldsUnderNoOtherRoot) {
  const Bytes proof = graph.prove({"in", "lib"}).proof;
  graph.commit({{"x", "y"}});
  for (const Root& root : {old_root, graph.checkpoint.root(), Root()}) {
    EXPECT_THAT(verify_any_claim(root, proof).reason, HasSubstr("another root"));
  }
  const ByteView stale = ProofFile::decode(proof).witnesses.at(Tree::axons_in);
  EXPECT_THAT(refusal({"in", "lib"}, [&](ProofFile& fresh) { fresh.witnesses[Tree::axons_in] = stale; }),
              HasSubstr("does not hash"));
}

TEST_F(ProofTest, ATrustedKeyCountsOnlyForItsRepositoryBranchAndAge) {
  const Claim claim = Claim::parse({"in", "lib"});
  const auto reason = [&](const TrustedKey& trusted, Graph& source, const std::optional<SignedHead>& head) {
    return verify(trusted, claim, prove(claim, source.checkpoint, source.state, source.strings, head).proof)
        .reason;
  };
  Graph other("other");
  SignedHead renamed = SignedHead::sign(key(1), "draft", graph.checkpoint);
  EXPECT_THAT(reason(publisher(), other, SignedHead::sign(key(1), "main", other.checkpoint)),
              HasSubstr("another repository"));
  EXPECT_THAT(reason(publisher(), graph, renamed), HasSubstr("another branch"));
  renamed.branch = "main";
  EXPECT_THAT(reason(publisher(), graph, renamed), HasSubstr("signature"));
  EXPECT_THAT(reason(publisher(), graph, SignedHead::sign(key(2), "main", graph.checkpoint)),
              HasSubstr("another key"));
  EXPECT_THAT(reason(publisher(), graph, std::nullopt), HasSubstr("no signed head"));

  TrustedKey recent = publisher();
  const SignedHead head = SignedHead::sign(key(1), "main", graph.checkpoint);
  recent.min_t = 3;
  EXPECT_EQ(reason(recent, graph, head), "");
  recent.min_t = 4;
  EXPECT_THAT(reason(recent, graph, head), HasSubstr("older"));
}

TEST_F(ProofTest, AHugeDeclaredCountFailsBeforeAnythingIsAllocated) {
  ProofFile empty{Claim::parse({"batch", "0"}), graph.checkpoint};
  const Bytes whole = empty.encode();
  // Cut off before the claim's length, and before each of the four counts at the end.
  for (const std::size_t kept :
       {10UL, whole.size() - 4, whole.size() - 3, whole.size() - 2, whole.size() - 1}) {
    ByteWriter proof;
    proof.raw(ByteView(whole).first(kept));
    proof.varint(1UL << 60);
    proof.raw(Bytes(21));
    EXPECT_THAT(verify_any_claim(graph.checkpoint.root(), proof.view()).reason,
                ::testing::AnyOf(HasSubstr("too early"), HasSubstr("declares 1152921504606846976")));
  }
}

TEST_F(ProofTest, HistoriesThatDifferInTheMiddleDoNotProveEachOthersRoots) {
  std::array<Graph, 2> graphs;
  std::array<Root, 2> middles;
  for (std::size_t side = 0; side < 2; ++side) {
    graphs.at(side).commit({{"a", "b"}});
    graphs.at(side).commit({{"middle", concat(side)}});
    middles.at(side) = graphs.at(side).checkpoint.root();
    graphs.at(side).commit({{"c", "d"}});
  }
  for (std::size_t side = 0; side < 2; ++side) {
    Graph& own = graphs.at(side);
    const Words about_other{"history", middles.at(1 - side).hex()};
    EXPECT_THAT(verify_any_claim(own.checkpoint.root(), own.prove(about_other).proof).answer.value().rows,
                IsEmpty());

    const Bytes honest = own.prove({"history", middles.at(side).hex()}).proof;
    ProofFile forged = ProofFile::decode(honest);
    forged.claim = Claim::parse(about_other);
    EXPECT_THAT(verify_any_claim(own.checkpoint.root(), forged.encode()).reason,
                HasSubstr("not where it says"));
  }
}

TEST_F(ProofTest, AnAncestorCannotBeDeniedByDroppingTheHint) {
  const Bytes whole_list = witness(Tree::accumulator, {KeyRange::starting_with({})});
  const Words words{"history", old_root.hex()};
  EXPECT_THAT(refusal(words, [](ProofFile& proof) { proof.hint = {}; }), HasSubstr("leaves out"));
  EXPECT_THAT(
      refusal(words,
              [&](ProofFile& proof) { proof.hint = {}, proof.witnesses[Tree::accumulator] = whole_list; }),
      HasSubstr("position"));
}

TEST_F(ProofTest, RowsThatRepeatALongNameCountAgainstTheLimit) {
  const std::string name(4000, 'x');
  Links links;
  FactEncoder encoder(graph.strings);
  for (int i = 0; i < 40; ++i) {
    links.push_back({concat("user ", i), name});
    encoder.add({{links.back().from}, {"note"}, {TermKind::string, name}});
  }
  graph.commit(links);
  graph.commit_facts(encoder.finish());
  const ask::Limits limits{.bytes = 100'000};
  for (const Words& words : std::vector<Words>{{"in", name}, {"facts", "_", "note", "_"}}) {
    const Bytes proof = graph.prove(words).proof;
    ASSERT_LT(proof.size(), limits.bytes);
    EXPECT_TRUE(verify_any_claim(graph.checkpoint.root(), proof));
    EXPECT_THAT(verify_any_claim(graph.checkpoint.root(), proof, {limits}).reason,
                HasSubstr("rows need more"));
  }
}

TEST_F(ProofTest, AFraudProofAnswersNoClaimButThatOfAFile) {
  const auto reason = [&](ByteView proof) {
    return verify_fraud_proof(graph.checkpoint.root(), write_fraud_proof(proof, {})).reason;
  };
  const ProofFile query{Claim::parse({"query", "?[x] <- [[1 % 0]]"}), graph.checkpoint};
  EXPECT_THAT(reason(query.encode()), HasSubstr("not about a file"));
  EXPECT_THAT(reason(graph.prove({"file", "lib"}).proof), HasSubstr("such a file"));
  EXPECT_THAT(reason(graph.prove({"file", "app"}).proof), HasSubstr("wrongly encoded"));
}

TEST(Claim, HasOneSpelling) {
  EXPECT_EQ(Claim::parse({"in", "text:lib"}).text(), "in lib");
  EXPECT_EQ(Claim::parse({"in", "text:cid:x"}).text(), "in text:cid:x");
  EXPECT_EQ(Claim::parse({"axon", "a b", "it's"}).text(), R"(axon 'a b' 'it'\''s')");
  EXPECT_EQ(Claim::parse({"time", "year", "2024-06-01", "02026"}).text(), "time years 2024 2026");
  for (const Words& words : std::vector<Words>{{},
                                               {"nearby", "a"},
                                               {"in"},
                                               {"in", ""},
                                               {"in", "\xff"},
                                               {"in", "cid:12"},
                                               {"batch", "-1"},
                                               {"neuron", "me"},
                                               {"time", "eons", "0", "1"}}) {
    error_of(ErrorKind::invalid_input, [&] { std::ignore = Claim::parse(words); });
  }
  using namespace std::string_view_literals;
  error_of(ErrorKind::malformed, [] { std::ignore = Claim::decode(as_bytes("\0\5batch\00201"sv)); });
}

}  // namespace
}  // namespace bbg::test
