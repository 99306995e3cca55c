#include "bbg/state/commit/page_rank.h"

#include "support/economy.h"

namespace bbg::test {
namespace {

constexpr Rules halving{.decay = 500'000, .prune_below = 3};

TEST(Epoch, DecayRoundsDownExactlyAtAnySize) {
  const Rules rules{.decay = 1};
  EXPECT_EQ(rules.decayed(max_amount), 9'223'362'813'482'738'952U);
  EXPECT_EQ(rules.decayed(999'999), 999'998);
  EXPECT_EQ(halving.decayed(101, 2), 25);
  EXPECT_EQ(Rules().decayed(7, UINT64_MAX), 7);
}

TEST(Epoch, PrunedWeightGoesToThePoolAndOldRecordsGetNothing) {
  Economy economy(halving);
  Line& main = economy.main;
  main.link(1, {{"a", "b", 101, 1}, {"c", "d", 5}});
  main.link_privately(1, {{"a", "b", 21, -1}});
  main.epoch();
  EXPECT_EQ(main.ledger().decay_pool, 61 + 5);
  EXPECT_EQ(main.weight("a", "b"), 61);
  for (const Tree tree : {Tree::axons_out, Tree::axons_in}) EXPECT_EQ(main.leaves(tree).size(), 1);
  EXPECT_THAT(main.rows({"particle", "c"}), IsEmpty());

  main.link(2, {{"c", "d", 40}});
  const Wallet wallet = main.wallet(1);
  std::vector<std::uint64_t> focus;
  for (const OwnedLink& link : wallet.links()) {
    ASSERT_EQ(main.unlink(1, link), "");
    focus.push_back(main.totals(1).focus);
  }
  EXPECT_THAT(focus, ElementsAre(50, 50, 60));
  EXPECT_EQ(main.weight("c", "d"), 40);
  EXPECT_EQ(main.weight("a", "b"), 1);
  EXPECT_EQ(main.totals(1).stake, 0);
}

TEST(Epoch, ARefundIsCappedByTheAxon) {
  const LinkFields link{.amount = 10};
  EXPECT_EQ(worth_of(link, 0, Axon{{4}}, Ledger()).value().totals.weight, 4);
}

TEST(Epoch, OneThatRanOnBothBranchesCountsOnce) {
  Economy economy(halving);
  Line& main = economy.main;
  main.link(1, {{"a", "b", 64}});
  Line side = main;
  main.link(1, {{"x", "y", 64}});
  main.epoch();
  side.epoch();
  side.link_privately(2, {{"p", "q", 64}});
  side.epoch();
  ASSERT_THAT(main.merge(side), IsEmpty());
  EXPECT_EQ(main.ledger().epoch, 2);
  EXPECT_THAT((std::array{main.weight("a", "b"), main.weight("x", "y"), main.weight("p", "q")}),
              ElementsAre(16, 16, 32));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { main.commit(Batch::of_epoch(suite(), 2)); }),
              HasSubstr("cannot follow"));
}

TEST(Epoch, KarmaCountsEachTargetOfPublicLinksOnce) {
  Economy economy;
  Line& main = economy.main;
  main.link(1, {{"a", "b", 3}, {"c", "b"}, {"b", "c"}});
  main.link_privately(2, {{"b", "a"}});
  main.epoch();
  const auto rank = [&](const char* name) {
    return std::get<std::uint64_t>(main.rows({"particle", name}).at(0).at(3));
  };
  EXPECT_EQ(main.totals(1).karma, rank("b") + rank("c"));
  EXPECT_EQ(main.totals(2).karma, 0);

  main.unlink(1, main.wallet(1).links()[0]);
  main.unlink(1, main.wallet(1).links()[1]);
  main.epoch();
  EXPECT_EQ(main.totals(1).karma, rank("b"));
}

TEST(Epoch, RankSolvesASmallGraphWithExtremeWeights) {
  // Node 1 has no edge out, so r0 = r2 = (0.15 + 0.85 r1) / 3 and r1 = 2.7 r0.
  const LargeVector<std::uint64_t> ranks = page_rank(3, {{0, 1, max_amount - 1}, {2, 1, 1}});
  EXPECT_NEAR(static_cast<double>(ranks[0]) / total_rank, 1 / 4.7, 1e-8);
  EXPECT_NEAR(static_cast<double>(ranks[1]) / total_rank, 2.7 / 4.7, 1e-8);
  EXPECT_EQ(ranks[0], ranks[2]);
}

}  // namespace
}  // namespace bbg::test
