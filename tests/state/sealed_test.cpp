#include "support/economy.h"

namespace bbg::test {
namespace {

Bytes encoding_of(const Sealed& sealed) {
  ByteWriter out;
  write_fields(out, sealed);
  return out.copy();
}

class SealedTest : public ::testing::Test {
 protected:
  /// Each neuron signs its own links.
  std::vector<Bytes> signals_of(const std::vector<Links>& links) {
    std::vector<Bytes> signals;
    signals.reserve(links.size());
    for (std::uint8_t signer = 1; const Links& own : links)
      signals.push_back(main.sign(signer++, builder_of(own)));
    return signals;
  }

  std::string exposure(const std::vector<Links>& links) {
    return Sealed::decode(suite(), main.sealed(signals_of(links))).exposure().value_or("");
  }

  Economy economy;
  Line& main = economy.main;
};

TEST_F(SealedTest, WhoLinkedWhatChangesOnlyBytesThatAreRandomOrHashesOfSecrets) {
  const auto published = [&](const std::vector<Links>& links) {
    const Bytes bytes = main.sealed(signals_of(links));
    Sealed sealed = Sealed::decode(suite(), bytes);
    std::ranges::fill(sealed.signals, SignalId());
    std::ranges::fill(sealed.records, SealedRecord());
    sealed.sender = {};
    return encoding_of(sealed);
  };
  const NamedLink large{"a", "b", 2, 1};
  const NamedLink first{"b", "c", 1, -1};
  const NamedLink second{"c", "a", 1};
  const NamedLink other{"d", "a", 2};
  const Bytes one = published({{large}, {first, second}, {other}});
  EXPECT_EQ(published({{second, first}, {other}, {large}}), one);
  EXPECT_EQ(published({{other}, {large}, {first, second}}), one);
  EXPECT_NE(published({{other, first}, {large}, {second}}), one);
}

TEST_F(SealedTest, TheBatchHoldsNoSecretOfItsSignals) {
  const std::vector<Bytes> signals = signals_of({{{"a", "b"}}, {{"b", "c"}}});
  const Bytes entry = main.sealed(signals);
  ASSERT_EQ(main.commit(Batch::of(suite(), {}, entry)), "");
  for (std::uint8_t signer = 1; const Bytes& bytes : signals) {
    const Signal signal = Signal::decode(suite(), bytes);
    const Wallet wallet = main.wallet(signer++);
    ASSERT_EQ(wallet.links().size(), 1);
    const OwnedLink& link = wallet.links().front();
    EXPECT_EQ(link.unlink.link.from, cid_of(signal.particles[0].ref().text));
    for (const Bytes& secret :
         {to_bytes(signal.header.signer), to_bytes(signal.signature), to_bytes(signal.salt.value()),
          to_bytes(link.unlink.blinding.value()), to_bytes(wallet.opening_of(link).digest)}) {
      EXPECT_EQ(as_text(entry).find(as_text(ByteView(secret).first(8))), std::string_view::npos);
    }
  }
  EXPECT_THAT(main.wallet(3).links(), IsEmpty());
  EXPECT_THAT(main.leaves(Tree::backing), IsEmpty());
  const Leaves applied = main.leaves(Tree::applied);
  EXPECT_EQ(applied.begin()->second, applied.rbegin()->second);
}

TEST_F(SealedTest, TotalsThatGiveLinksAwayAreNoticed) {
  EXPECT_THAT(exposure({{{"a", "b"}, {"c", "d"}}}), HasSubstr("one neuron's"));
  EXPECT_THAT(exposure({{{"a", "b"}}, {{"a", "b"}}}), HasSubstr("same two particles"));
  EXPECT_THAT(exposure({{{"a", "b", 9}, {"b", "c"}}, {{"c", "d"}}}), HasSubstr("heaviest"));
  EXPECT_THAT(exposure({{{"a", "b", 4}}, {{"b", "c", 5}}, {{"c", "d", 6}}}), HasSubstr("matches"));
  EXPECT_EQ(exposure({{{"a", "b"}}, {{"b", "c"}}, {{"c", "d"}}}), "");
}

TEST_F(SealedTest, TheCommitterChecksWhatReplicasCannot) {
  const Bytes good = main.sign(1, builder_of({{"a", "b"}}));
  Bytes forged = main.sign(2, builder_of({{"a", "b"}}));
  forged.back() ^= std::byte{1};
  for (const auto& [bad, reason] : {std::pair(good, "already"),
                                    {forged, "signature"},
                                    {Graph("other").signal({{"a", "b"}}), "another repository"},
                                    {main.sign(2, builder_of({{"a", "b"}}), Secrecy::none), "no salt"},
                                    {main.sign(2, builder_of({{"a", "b", max_amount}})), "add up"},
                                    {main.sign(2, {SetLocation()}), "only links"}}) {
    EXPECT_THAT(main.commit({}, {good, bad}), HasSubstr(reason));
  }
  EXPECT_THAT(main.commit({good}, {good}), HasSubstr("already"));
  EXPECT_EQ(main.commit({}, {good}), "");
  EXPECT_THAT(main.commit({good}), HasSubstr("already"));
  const Bytes secret = main.sign(1, builder_of({{"a", "b"}}), Secrecy::required);
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { main.commit({secret}); }), HasSubstr("not sealed"));
}

TEST_F(SealedTest, ReplicasRefuseTotalsThatWouldMakeOrLoseFocus) {
  main.link_privately(1, {{"a", "b", 5, 1}});
  SignalBuilder builder = builder_of({{"c", "d", 3}});
  builder.add(main.wallet(1).links().front().unlink);
  const Bytes honest = main.sealed({main.sign(1, std::move(builder), Secrecy::required)});
  const auto lie = [&](const std::function<void(Sealed&)>& change) {
    Sealed sealed = Sealed::decode(suite(), honest);
    change(sealed);
    try {
      return main.commit(Batch::of(suite(), {}, encoding_of(sealed)));
    } catch (const Error& error) {
      return std::string(error.what());
    }
  };
  EXPECT_THAT(lie([](Sealed& s) { ++s.axons[0].totals.weight; }), HasSubstr("do not balance"));
  EXPECT_THAT(lie([](Sealed& s) { --s.neurons[0].refunded; }), HasSubstr("do not balance"));
  EXPECT_THAT(lie([](Sealed& s) { s.axons[0].totals.stake_no = 4; }), HasSubstr("exceed its weight"));
  EXPECT_THAT(lie([](Sealed& s) { s.axons[0].totals.meta_score = INT64_MIN; }), HasSubstr("too large"));
  EXPECT_THAT(lie([](Sealed& s) { s.axons[0].to = 2; }), HasSubstr("axon is not valid"));
  EXPECT_THAT(lie([](Sealed& s) { std::swap(s.particles[0], s.particles[1]); }), HasSubstr("out of order"));
  EXPECT_THAT(lie([](Sealed& s) { s.signals.clear(); }), HasSubstr("more neurons than signals"));
  EXPECT_THAT(lie([](Sealed& s) { s.spends->removals[0].back() = UINT64_MAX; }), HasSubstr("fits no record"));
  EXPECT_THAT(lie([](Sealed& s) { s.spends->removals[0].clear(); }), HasSubstr("removal is not valid"));
  EXPECT_THAT(lie([](Sealed& s) { ++s.neurons[0].released; }), HasSubstr("less stake"));
  EXPECT_THAT(lie([](Sealed& s) { s.spends->withdrawals[0].to = cid_of("c"); }), HasSubstr("no longer has"));
  EXPECT_EQ(lie([](Sealed&) {}), "");
  EXPECT_THAT(lie([](Sealed& s) { s.signals[0] = {}; }), HasSubstr("already been spent"));
}

TEST_F(SealedTest, APrivateSpendMergesUnlessItsRecordMovedOrItsValueChanged) {
  main.link_privately(1, {{"old", "x", 5}});
  main.link(2, Links(600, {"p", "q"}));
  Line side = main;
  main.link(2, {{"p", "r"}});
  side.link_privately(1, {{"new", "x", 7}});
  const Wallet wallet = side.wallet(1);
  ASSERT_EQ(side.unlink(1, wallet.links()[0]), "");

  Line later = main;
  later.epoch();
  EXPECT_THAT(later.merge(side), ElementsAre(HasSubstr("another epoch")));
  Line again = main;
  again.unlink(1, wallet.links()[0]);
  EXPECT_THAT(again.merge(side), ElementsAre(HasSubstr("already been spent")));

  ASSERT_EQ(side.unlink(1, wallet.links()[1]), "");
  EXPECT_THAT(main.merge(side), ElementsAre(HasSubstr("reordered")));
  EXPECT_EQ(main.weight("old", "x"), 0);
  EXPECT_EQ(main.weight("new", "x"), 7);
  EXPECT_EQ(main.unlink(1, main.wallet(1).links().front()), "");
  EXPECT_EQ(main.weight("new", "x"), 0);
}

TEST_F(SealedTest, APrivateSpendConflictsIfItsRecordArrivedInAnotherEpoch) {
  Economy decaying({.decay = 500'000});
  Line& early = decaying.main;
  early.link(2, {{"x", "y", 1000}});
  const Bytes signal = early.sign(1, builder_of({{"x", "y", 100}}));
  Line late = early;
  early.commit({}, {signal});
  early.epoch();
  late.epoch();
  late.commit({}, {signal});
  ASSERT_EQ(late.unlink(1, late.wallet(1).links().front()), "");
  EXPECT_THAT(early.merge(late), ElementsAre(HasSubstr("other epochs")));
  EXPECT_EQ(early.weight("x", "y"), 550);
}

TEST_F(SealedTest, ASignalThatTwoBranchesTookCountsOnce) {
  const std::vector<Bytes> signals = signals_of({{{"a", "b"}}, {{"c", "d"}}});
  Line open = main;
  Line company = main;
  Line same = main;
  main.commit({}, {signals[0]});
  open.commit({signals[0]});
  same.commit({}, {signals[0]});
  company.commit({}, signals);
  EXPECT_THAT(main.merge(open), IsEmpty());
  EXPECT_THAT(main.merge(same), IsEmpty());
  EXPECT_THAT(main.merge(company), ElementsAre(HasSubstr("sealed together")));
  EXPECT_EQ(main.weight("a", "b"), 1);
  EXPECT_EQ(main.wallet(1).links().size(), 1);
  EXPECT_THAT(main.wallet(2).links(), IsEmpty());
}

}  // namespace
}  // namespace bbg::test
