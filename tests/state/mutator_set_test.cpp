#include "bbg/state/records/mutator_set.h"

#include "bbg/merkle/mmr.h"

#include "support/economy.h"

namespace bbg::test {
namespace {

Opening opening_of(std::uint64_t position) {
  return {cid_of(concat("record ", position)).as<Digest>()};
}

/// Every way to add up to nine records and spend some, beside one plain set of bits.
class TinyWindow : public ::testing::Test {
 protected:
  static constexpr Window window{.bits = 8, .chunk_bits = 4, .records_per_chunk = 2, .trials = 3};
  static constexpr std::uint64_t most_records = 9;

  void expect_stored(Overlay& state, std::uint64_t records, const std::set<std::uint64_t>& bits) {
    const std::uint64_t archived = records == 0 ? 0 : (records - 1) / 2;
    Leaves archive;
    Leaves active;
    for (std::uint64_t chunk = 0; chunk < archived; ++chunk) archive[to_bytes(mmr_key(chunk))];
    for (const std::uint64_t bit : bits) {
      ASSERT_LT(bit, archived * 4 + 8);
      Bytes& chunk = (bit / 4 < archived ? archive : active)[to_bytes(mmr_key(bit / 4))];
      chunk.insert(chunk.end(), {static_cast<std::byte>(bit % 4), std::byte{0}});
    }
    ASSERT_EQ(leaves_of(state, Tree::spent), archive);
    ASSERT_EQ(leaves_of(state, Tree::balance), active);
  }

  void explore(Overlay state, std::uint64_t records, unsigned spent, const std::set<std::uint64_t>& bits) {
    expect_stored(state, records, bits);
    if (HasFailure() || !seen.emplace(records, spent).second) return;
    for (std::uint64_t position = 0; position < records; ++position) {
      const Removal removal = window.removal_of(suite(), opening_of(position), position);
      std::set<std::uint64_t> more = bits;
      more.insert(removal.begin(), removal.end());
      const bool is_fresh = more != bits;
      const bool was_spent = (spent >> position & 1) != 0;
      ASSERT_FALSE(is_fresh && was_spent);
      refused_in_archive += was_spent && removal.back() / 4 < window.archived_chunks(records) ? 1 : 0;

      Overlay next = state;
      SpentBits stored(next, records, window);
      ASSERT_EQ(stored.is_spent(removal), !is_fresh);
      ASSERT_EQ(stored.spend(removal), is_fresh);
      stored.undo();
      ASSERT_EQ(stored.spend(removal), is_fresh);
      ASSERT_FALSE(stored.spend(removal));
      stored.write_to(next);
      if (is_fresh) explore(next, records, spent | 1U << position, more);
    }
    if (records == most_records) return;
    window.slide(state, records, records + 1);
    explore(state, records + 1, spent, bits);
  }

  std::set<std::pair<std::uint64_t, unsigned>> seen;
  int refused_in_archive = 0;
};

TEST_F(TinyWindow, EveryHistoryAgreesWithAPlainSetOfBits) {
  IndexedState empty(suite(), {});
  explore(Overlay(empty), 0, 0, {});
  EXPECT_GT(seen.size(), 500);
  EXPECT_GT(refused_in_archive, 100);
}

TEST_F(TinyWindow, CandidatesAreExactlyThePositionsWhoseWindowsHoldTheBits) {
  for (std::uint64_t low = 0; low < 30; ++low) {
    for (std::uint64_t high = low; high < 30; ++high) {
      const Positions candidates = window.candidates({low, high}, most_records);
      for (std::uint64_t position = 0; position < 2 * most_records; ++position) {
        const std::uint64_t start = position / 2 * 4;
        ASSERT_EQ(position >= candidates.first && position < candidates.end,
                  position < most_records && low >= start && high < start + 8);
      }
    }
  }
}

TEST(MutatorSet, RemovalsSpreadEvenlyOverTheirWindow) {
  std::array<int, 16> counts{};
  for (std::uint64_t position = 0; position < 400; ++position) {
    const Removal removal = Window().removal_of(suite(), opening_of(position), position);
    ASSERT_EQ(removal.size(), 45);
    for (const std::uint64_t bit : removal) ++counts.at((bit - position / 8 * 4096) >> 16);
  }
  EXPECT_THAT(counts, ::testing::Each(::testing::AllOf(::testing::Gt(975), ::testing::Lt(1275))));
}

TEST(MutatorSet, ASecondSpendIsRefusedAndNoSpendSetsABit) {
  Economy economy;
  Line& main = economy.main;
  main.link(1, {{"a", "b", 5}, {"a", "c", 7}});
  main.link_privately(1, {{"a", "d", 9}});
  const Wallet wallet = main.wallet(1);
  ASSERT_EQ(main.unlink(1, wallet.links()[0]), "");
  EXPECT_THAT(main.unlink(1, wallet.links()[0]), HasSubstr("already been spent"));
  ASSERT_EQ(main.unlink(1, wallet.links()[2]), "");

  main.link(2, Links(8 * 257, {"x", "y"}));
  ASSERT_THAT(main.leaves(Tree::balance), IsEmpty());
  EXPECT_THAT(main.unlink(1, wallet.links()[0]), HasSubstr("already been spent"));
  EXPECT_THAT(main.unlink(1, wallet.links()[2]), HasSubstr("already been spent"));
  EXPECT_EQ(main.unlink(1, wallet.links()[1]), "");
  EXPECT_THAT(main.leaves(Tree::balance), IsEmpty());
  EXPECT_THAT(main.unlink(1, wallet.links()[1]), HasSubstr("already been spent"));
  EXPECT_EQ(main.totals(1).focus, 21);
}

TEST(MutatorSet, OnlyTheOwnerSpendsAndOnlyWhatWasLinked) {
  Economy economy;
  Line& main = economy.main;
  main.link(1, {{"a", "b", 5}});
  main.link_privately(1, {{"a", "b", 5}});
  const Wallet wallet = main.wallet(1);
  for (OwnedLink link : wallet.links()) {
    EXPECT_THAT(main.unlink(2, link), HasSubstr("another neuron's"));
    link.unlink.link.amount = 10;
    EXPECT_THAT(main.unlink(1, link), HasSubstr("not as the signal describes"));
    ++link.unlink.record.number;
    EXPECT_THAT(main.unlink(1, link), HasSubstr("no earlier batch"));
  }
  const Unlink twice = wallet.links().front().unlink;
  EXPECT_THAT(main.commit({main.sign(1, {twice, twice})}), HasSubstr("already been spent"));
  EXPECT_EQ(main.weight("a", "b"), 10);
}

TEST(MutatorSet, ASecondUnlinkDoesNothingInAMergeThatMovesTheRecord) {
  Economy economy;
  Line& main = economy.main;
  Line side = main;
  side.link(1, {{"a", "b", 5}});
  main.link(2, Links(20, {"a", "b"}));
  ASSERT_THAT(main.merge(side), IsEmpty());
  ASSERT_EQ(main.wallet(1).links().front().place.position, 20);

  Line calm = main;
  calm.link(2, {{"x", "y"}});
  for (Line* line : {&main, &side}) ASSERT_EQ(line->unlink(1, line->wallet(1).links().front()), "");
  EXPECT_THAT(main.merge(side), IsEmpty());
  EXPECT_THAT(calm.merge(side), IsEmpty());
  for (Line* line : {&main, &calm}) EXPECT_EQ(line->weight("a", "b"), 20);
}

TEST(MutatorSet, ARecordsProofSaysWhetherItIsSpentToWhoeverCanOpenIt) {
  Economy economy;
  Line& main = economy.main;
  main.link(1, {{"a", "b"}});
  main.link_privately(1, {{"a", "c"}});
  const Wallet wallet = main.wallet(1);
  for (const OwnedLink& link : wallet.links()) {
    const Opening opening = wallet.opening_of(link);
    const std::string commitment = opening.leaf(suite()).commitment.hex();
    const auto row = [&](const Cell& spent) {
      return Row{commitment, link.place.position, link.is_private(), spent};
    };
    EXPECT_THAT(main.rows({"record", opening.digest.hex()}), ElementsAre(row(false)));
    main.unlink(1, link);
    EXPECT_THAT(main.rows({"record", opening.digest.hex()}), ElementsAre(row(true)));
    EXPECT_THAT(main.rows({"record", commitment}),
                ElementsAre(row(link.is_private() ? Cell(std::monostate()) : true)));
  }
  EXPECT_THAT(main.rows({"record", Digest().hex()}), IsEmpty());
}

}  // namespace
}  // namespace bbg::test
