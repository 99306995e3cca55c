#include "bbg/state/records/spent_records.h"

#include "bbg/state/commit/transition.h"

#include "support/economy.h"

namespace bbg::test {
namespace {

/// A state whose rules the test chooses, in which the first key has one link.
class SpendRules : public ::testing::Test {
 protected:
  static constexpr std::uint8_t owner = 1;
  static constexpr std::uint8_t stranger = 2;

  [[nodiscard]] SignalHeader header(std::uint8_t signer, std::uint64_t sequence) const {
    return {.genesis = graph.checkpoint.genesis(), .signer = key(signer).public_key(), .sequence = sequence};
  }

  [[nodiscard]] Bytes link_signal(std::uint8_t signer, std::uint64_t sequence) const {
    return builder_of({{"a", "b"}}).sign(suite(), header(signer, sequence), key(signer)).copy();
  }

  [[nodiscard]] Removal removal_of(const NeuronId& of, const SignalId& signal, std::uint64_t position) const {
    return Window().removal_of(suite(), open_public_link(suite(), of, link, 0, {signal, 0}), position);
  }

  /// These return why the batch is refused, or no text if it is committed.
  std::string commit(RulesVersion rules, const std::vector<Bytes>& signals, ByteView sealed = {}) {
    Warnings warnings;
    const std::uint64_t t = graph.checkpoint.t() + 1;
    Transition transition(graph.state, graph.checkpoint, t, Graph::founded, {1, warnings});
    transition.follow(rules);
    const Batch batch = Batch::of(suite(), std::vector<ByteView>(signals.begin(), signals.end()), sealed);
    if (const std::optional<Rejection> rejection = transition.apply(batch)) return rejection->reason;
    transition.finish();
    graph.checkpoint = graph.checkpoint.followed_by(t, graph.state.roots());
    return "";
  }

  std::string unlink(RulesVersion rules, std::uint8_t signer, const std::vector<Bytes>& signals) {
    SignalBuilder builder;
    for (const Bytes& signal : signals) builder.add(Unlink{{Signal::decode(suite(), signal).id, 0}, link});
    return commit(rules, {builder.sign(suite(), header(signer, graph.checkpoint.t()), key(signer)).copy()});
  }

  /// Signals of the stranger for the positions from 1 on, whose removals together cover the owner's.
  [[nodiscard]] std::vector<Bytes> covering_signals() const {
    ByteWriter body;
    header(stranger, 0).encode(body);
    const Bytes sample = link_signal(stranger, 0);
    const ByteView operations =
        ByteView(sample).first(sample.size() - Signature::size()).subspan(body.size());

    std::set<std::uint64_t> clear(owned_bits.begin(), owned_bits.end());
    const std::uint64_t last_window = Window().archived_chunks(Window().trials + 1) * Window().chunk_bits;
    const NeuronId id = neuron(stranger);
    std::vector<Bytes> signals;
    for (SignalHeader tried = header(stranger, 0); !clear.empty(); ++tried.sequence) {
      body.clear();
      tried.encode(body);
      body.raw(operations);
      const Removal bits = removal_of(id, signal_id(suite(), body.view()), signals.size() + 1);
      // The window slides, so the lowest bits have to be covered first.
      const bool helps =
          *clear.begin() < last_window
              ? std::ranges::binary_search(bits, *clear.begin())
              : std::ranges::any_of(bits, [&](std::uint64_t bit) { return clear.contains(bit); });
      if (!helps) continue;
      for (const std::uint64_t bit : bits) clear.erase(bit);
      signals.push_back(link_signal(stranger, tried.sequence));
    }
    return signals;
  }

  Graph graph;
  const LinkFields link{cid_of("a"), cid_of("b"), 1};
  const Bytes owned = link_signal(owner, 0);
  const Removal owned_bits = removal_of(neuron(owner), Signal::decode(suite(), owned).id, 0);
};

TEST_F(SpendRules, OthersSpendsCanCoverARecordOnlyUnderTheFirstRules) {
  const std::vector<Bytes> covering = covering_signals();
  ASSERT_EQ(commit(RulesVersion::first, {owned}), "");
  ASSERT_EQ(commit(RulesVersion::first, covering), "");
  const IndexedState before = graph.state;
  const Checkpoint checkpoint = graph.checkpoint;

  ASSERT_EQ(unlink(RulesVersion::first, stranger, covering), "");
  EXPECT_THAT(unlink(RulesVersion::first, owner, {owned}), HasSubstr("already been spent"));
  EXPECT_THAT(unlink(RulesVersion::second, owner, {owned}), HasSubstr("already been spent"));

  graph.state = before;
  graph.checkpoint = checkpoint;
  ASSERT_EQ(unlink(RulesVersion::second, stranger, covering), "");
  EXPECT_EQ(unlink(RulesVersion::second, owner, {owned}), "");
  EXPECT_THAT(unlink(RulesVersion::second, owner, {owned}), HasSubstr("already been spent"));
}

TEST_F(SpendRules, ASealedEntryCannotSpendAPublicRecord) {
  ASSERT_EQ(commit(RulesVersion::first, {owned, link_signal(stranger, 0)}), "");
  const std::vector<Removal> removals{owned_bits};
  ByteWriter sealed;
  write_fields(sealed, Sealed{.signals = {SignalId()},
                              .neurons = {{.id = neuron(stranger), .released = 1}},
                              .spends = SealedSpends{0, 2, hash_candidates(graph.state, suite(), removals, 2),
                                                     removals}});
  ASSERT_EQ(commit(RulesVersion::second, {}, sealed.view()), "");
  EXPECT_EQ(unlink(RulesVersion::second, owner, {owned}), "");
}

TEST_F(SpendRules, TheBitsFreezeWhenTheRulesChangeAndStillCount) {
  ASSERT_EQ(commit(RulesVersion::first, {owned}), "");
  ASSERT_EQ(unlink(RulesVersion::first, owner, {owned}), "");
  const Leaves window = leaves_of(graph.state, Tree::balance);
  ASSERT_FALSE(window.empty());

  const Bytes later = link_signal(owner, 1);
  ASSERT_EQ(commit(RulesVersion::second, {later, graph.signal(Links(100, {"x", "y"}))}), "");
  ASSERT_EQ(unlink(RulesVersion::second, owner, {later}), "");
  EXPECT_THAT(unlink(RulesVersion::second, owner, {owned}), HasSubstr("already been spent"));
  EXPECT_EQ(Ledger::read(graph.state).frozen_records, 1);
  EXPECT_EQ(leaves_of(graph.state, Tree::balance), window);
  EXPECT_THAT(leaves_of(graph.state, Tree::spent), IsEmpty());
  EXPECT_EQ(leaves_of(graph.state, Tree::spent_public).size(), 1);
}

TEST_F(SpendRules, TheFirstRulesKnowNoDelegates) {
  SignalBuilder builder;
  builder.add_grant({key(stranger).public_key(), true});
  const Bytes grant = builder.sign(suite(), header(owner, 0), key(owner)).copy();
  EXPECT_THAT(commit(RulesVersion::first, {grant}), HasSubstr("needs rules 2"));
  EXPECT_EQ(commit(RulesVersion::second, {grant}), "");
}

}  // namespace
}  // namespace bbg::test
