#include "bbg/proof/transition_proof.h"

#include "bbg/proof/verify.h"
#include "bbg/prover/transition_prover.h"
#include "bbg/trible/entity_record.h"
#include "bbg/trible/fact_encoder.h"

#include "support/economy.h"

namespace bbg::test {
namespace {

const Claim& head_claim() {
  static const Claim claim = Claim::parse({"transition", "HEAD"});
  return claim;
}

/// All that a verifier reads of a commit.
Bytes commit_of(const Checkpoint& checkpoint) {
  EntityRecord record;
  record.add(attribute::checkpoint, handle_of(checkpoint.encode()));
  return record.write();
}

class TransitionProof : public ::testing::Test {
 protected:
  Bytes prove_head(const std::vector<std::string>& words = {"transition", "HEAD"}) {
    EXPECT_FALSE(main.workspace.push());
    return economy.repository.prove(main.workspace.head(), Claim::parse(words)).proof;
  }

  std::string refusal(const Bytes& honest, const std::function<void(Step&)>& tamper) {
    ProofFile proof = ProofFile::decode(honest);
    Step step = Step::decode(proof.hint);
    tamper(step);
    const Bytes hint = step.encode();
    proof.hint = hint;
    return verify(main.checkpoint().root(), head_claim(), proof.encode()).reason;
  }

  Economy economy;
  Line& main = economy.main;
};

TEST_F(TransitionProof, AnyChangedByteFails) {
  main.link(1, {{"a", "b"}, {"b", "c"}});
  const Root old_root = main.checkpoint().root();
  main.link(2, {{"c", "d"}});
  const Bytes honest = prove_head();
  const Root root = main.checkpoint().root();
  EXPECT_THAT(verify(root, head_claim(), honest).answer.value().rows,
              ElementsAre(Row{old_root.hex(), root.hex()}));
  EXPECT_FALSE(verify(old_root, head_claim(), honest));
  for (std::size_t at = 0; at < honest.size(); ++at) {
    Bytes bytes = honest;
    bytes[at] ^= std::byte{1} << at % 8;
    ASSERT_FALSE(verify_any_claim(root, bytes)) << at;
  }
}

TEST_F(TransitionProof, ItsCommitHasSeveralNamesAndNoOther) {
  main.link(1, {{"a", "b"}});
  const std::string parent = main.workspace.head().id.hex();
  main.link(1, {{"a", "c"}});
  const Bytes proof = prove_head();
  const Root root = main.checkpoint().root();
  const std::string hash = main.workspace.head().id.hex();
  const auto passes = [&](const std::string& word) {
    return bool(verify(root, Claim::parse({"transition", word}), proof));
  };
  for (const std::string& word : {hash, hash.substr(0, 12), root.hex()}) EXPECT_TRUE(passes(word));
  for (const std::string& word : {parent, hash.substr(0, 3), std::string("main")}) EXPECT_FALSE(passes(word));
  EXPECT_FALSE(verify(root, Claim::parse({"ledger"}), proof));
  EXPECT_THAT(error_of(ErrorKind::invalid_input,
                       [&] {
                         prove_head({"transition", "HEAD~2"});
                       }),
              HasSubstr("genesis"));
}

TEST_F(TransitionProof, AMergeNeedsEveryBatchFactAndWitness) {
  main.link(1, {{"a", "b", 5}});
  Line side = main;
  main.link(2, {{"b", "c"}});
  side.unlink(1, side.wallet(1).links().front());
  commit_fact(side.workspace, "a", "something");
  side.epoch();
  main.merge(side);
  const Bytes honest = prove_head();

  EXPECT_EQ(refusal(honest, [](Step&) {}), "");
  for (const auto& tamper : std::vector<std::function<void(Step&)>>{
           [](Step& step) { step.merged.pop_back(); },
           [](Step& step) { std::swap(step.merged[0], step.merged[1]); },
           [](Step& step) { step.graphs.clear(); },
           [](Step& step) { step.labels.pop_back(); },
           [](Step& step) { ++step.time; },
           [](Step& step) { step.commit = commit_of(step.parent); },
           [&](Step& step) { step.parent = side.checkpoint(); },
       }) {
    EXPECT_NE(refusal(honest, tamper), "");
  }
  for (const auto& [tree, witness] : ProofFile::decode(honest).witnesses) {
    ProofFile proof = ProofFile::decode(honest);
    proof.witnesses.erase(tree);
    EXPECT_THAT(verify_any_claim(main.checkpoint().root(), proof.encode()).reason, HasSubstr("no witness"));
  }
}

TEST_F(TransitionProof, ItCarriesTheLongStringsThatReplayDemands) {
  FactEncoder facts(main.workspace);
  facts.add({{"book"}, {"blurb"}, {TermKind::string, std::string(100, 'a')}});
  facts.add({{"book"}, {"blurb"}, {TermKind::string, std::string(100, 'b')}});
  main.workspace.commit(facts.finish(), "Blurbs");
  const Bytes honest = prove_head();
  const Root root = main.checkpoint().root();
  EXPECT_THAT(verify(root, head_claim(), honest).answer.value().unchecked, ::testing::IsEmpty());

  ProofFile proof = ProofFile::decode(honest);
  EXPECT_EQ(proof.version(), 2);
  ASSERT_EQ(proof.strings.size(), 2U);
  proof.strings.pop_back();
  EXPECT_THAT(verify(root, head_claim(), proof.encode()).reason, HasSubstr("withholds the string"));

  // With none at all it is a proof of the first release, which could not carry them.
  proof.strings.clear();
  EXPECT_EQ(proof.version(), 1);
  EXPECT_THAT(verify(root, head_claim(), proof.encode()).answer.value().unchecked,
              ElementsAre("long strings"));
}

TEST_F(TransitionProof, WithoutLongStringsItKeepsTheFirstVersionAndLeavesNothingUnchecked) {
  commit_fact(main.workspace, "a", "short");
  const Bytes proof = prove_head();
  EXPECT_EQ(ProofFile::decode(proof).version(), 1);
  EXPECT_THAT(verify(main.checkpoint().root(), head_claim(), proof).answer.value().unchecked,
              ::testing::IsEmpty());
}

TEST_F(TransitionProof, ItCannotAskForMoreEpochsThanCommits) {
  main.link(1, {{"a", "b", 5}});
  main.epoch();
  const auto add_epochs = [](Step& step) {
    for (std::uint64_t epoch = 1; epoch <= 100; ++epoch)
      step.merged.push_back(Batch::of_epoch(suite(), epoch));
  };
  EXPECT_THAT(refusal(prove_head(), add_epochs), HasSubstr("more epochs"));
}

TEST_F(TransitionProof, AnOrdinaryCommitReadsOnlyPaths) {
  const auto size_beside = [&](std::size_t links) {
    Random random(links);
    main.link(1, random_links(random, links, links));
    main.link(2, {{"a", "b"}});
    return prove_head().size();
  };
  const std::size_t small = size_beside(100);
  EXPECT_LT(size_beside(10'000), 2 * small);
}

/// A publisher that edits its trees by hand, and then proves a step from there.
class LyingPublisher : public ::testing::Test {
 protected:
  void erase(Tree tree, ByteView key) {
    EditList edits;
    edits.erase(key);
    graph.state.update(tree, edits);
    graph.checkpoint = graph.checkpoint.followed_by(graph.checkpoint.t(), graph.state.roots());
  }

  std::string verdict(const Bytes& signal, const std::function<void()>& afterwards) {
    IndexedState before = graph.state;
    Step step{{}, graph.checkpoint, Graph::founded, {}, Batch::of(suite(), std::array{ByteView(signal)})};
    EXPECT_FALSE(graph.try_commit({signal}));
    afterwards();
    step.commit = commit_of(graph.checkpoint);
    return verify(graph.checkpoint.root(), head_claim(),
                  prove_transition(step, graph.checkpoint, before, no_strings))
        .reason;
  }

  Graph graph;
  BlobBuffer no_strings;
  CidPair ends = pair_of(cid_of("a"), cid_of("a"));
};

TEST_F(LyingPublisher, CannotLeaveAnAxonOutOfOneTree) {
  EXPECT_EQ(verdict(graph.signal({{"a", "b"}}), [] {}), "");
  EXPECT_THAT(verdict(graph.signal({{"a", "a"}}), [&] { erase(Tree::axons_in, ends); }),
              HasSubstr("does not lead"));
  EXPECT_THAT(verdict(graph.signal({{"a", "a"}}), [] {}), HasSubstr("the same axons"));
}

}  // namespace
}  // namespace bbg::test
