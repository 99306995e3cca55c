#include "bbg/merkle/mmr.h"
#include "bbg/state/commit/transition.h"
#include "bbg/state/links/twin_chain.h"

#include "support/economy.h"

namespace bbg::test {
namespace {

/// Lists of twins that no honest merge makes. Each side has a marked signal with one link twice, and a plain
/// one.
class TwinRules : public ::testing::Test {
 protected:
  TwinRules() {
    Transition transition = next();
    EXPECT_FALSE(transition.apply(ours));
    transition.finish();
    graph.checkpoint = graph.checkpoint.followed_by(1, graph.state.roots());
  }

  [[nodiscard]] Batch side(std::uint64_t sequence) const {
    const SignalHeader header{.genesis = graph.checkpoint.genesis(), .sequence = sequence};
    SignalBuilder builder = builder_of({{"a", "b"}, {"a", "b"}, {"a", "c"}});
    const ByteWriter plain = builder.sign(suite(), header, key(1));
    builder.mark();
    const ByteWriter marked = builder.sign(suite(), header, key(1));
    return Batch::of(suite(), std::array{marked.view(), plain.view()});
  }

  Transition next() {
    Transition transition(graph.state, graph.checkpoint, graph.checkpoint.t() + 1, Graph::founded,
                          {1, warnings});
    transition.follow(RulesVersion::second);
    return transition;
  }

  Warnings warnings;
  Graph graph;
  const Batch ours = side(1);
  const Batch theirs = side(2);
};

TEST_F(TwinRules, OnlyEqualUnspentMarkedLinksOfTheTwoSidesAreTwins) {
  Transition merge = next();
  ASSERT_THAT(merge.merge(theirs), IsEmpty());
  const Twins honest{
      neuron(1), {theirs.signals()[0].id, 0}, {cid_of("a"), cid_of("b"), 1}, {ours.signals()[0].id, 0}};
  const auto refusal = [&](const std::function<void(Twins&)>& change) {
    Twins second = honest;
    second.newer.number = second.older.number = 1;
    change(second);
    return merge.apply(Batch::of_twins(suite(), {honest, second})).value_or(Rejection()).reason;
  };
  EXPECT_THAT(refusal([](Twins& t) { t.neuron = neuron(2); }), HasSubstr("not equal links"));
  EXPECT_THAT(refusal([](Twins& t) { t.older.number = 2; }), HasSubstr("not equal links"));
  EXPECT_THAT(refusal([&](Twins& t) { t.older.signal = ours.signals()[1].id; }), HasSubstr("marked"));
  EXPECT_THAT(refusal([&](Twins& t) { t.newer.signal = theirs.signals()[1].id; }), HasSubstr("marked"));
  EXPECT_THAT(refusal([](Twins& t) { std::swap(t.newer, t.older); }), HasSubstr("two sides"));
  EXPECT_THAT(refusal([](Twins& t) { t.older = t.newer; }), HasSubstr("two sides"));
  EXPECT_THAT(refusal([](Twins& t) { t.older.number = 0; }), HasSubstr("listed once"));
  EXPECT_THAT(refusal([](Twins& t) { t.newer.number = 0; }), HasSubstr("listed once"));
  EXPECT_THAT(error_of(ErrorKind::malformed, [&] { refusal([](Twins& t) { t.link.valence = 256; }); }),
              HasSubstr("valence"));
  EXPECT_THAT(leaves_of(graph.state, Tree::spent_public), IsEmpty());
  EXPECT_EQ(refusal([](Twins&) {}), "");
  EXPECT_EQ(leaves_of(graph.state, Tree::spent_public).size(), 2);
}

TEST_F(TwinRules, AStateWhoseTwinsFormALoopIsRefused) {
  Overlay state(graph.state);
  for (std::uint64_t position = 0; position < 9; ++position)
    state.put(Tree::spent_public, mmr_key(position),
              SpentLeaf{RecordPlace{position == 8 ? 2 : position + 1}});
  EXPECT_THAT(error_of(ErrorKind::malformed, [&] { std::ignore = twin_chain(state, {}); }),
              HasSubstr("own twin"));
}

}  // namespace
}  // namespace bbg::test
