#include <cmath>
#include <numeric>
#include <set>

#include "bbg/shares/fraud_proof.h"
#include "bbg/shares/share_sampling.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

/// Shares of one word, so that many losses can be tried.
SquareShape tiny(std::size_t k) {
  return {k, 2, k * k * 8};
}

/// A file of one square, which withholds the shares that are `lost`.
struct Holder final : ShareSource {
  Holder(const HashSuite& hashes, const SquareShape& square_shape, const std::vector<std::size_t>& wrong = {})
      : suite(hashes), shape(square_shape), content(Random(7).bytes(shape.content_size)), square(suite) {
    square.extend(shape, content);
    for (const std::size_t place : wrong) square.share(place)[0] = square.share(place)[0] + Goldilocks(1);
    square.commit();
    MemoryMmr tree = tree_of_squares(suite, {&square.roots(), 1});
    file = {shape.content_size, tree.root().hash};
    witness = tree.witness_of(0);
    for (std::size_t place = 0; place < shape.shares(); ++place) {
      ByteWriter out;
      square.write_record(place, out);
      records.push_back(out.copy());
    }
  }

  Bytes witness_of(std::uint64_t /*square*/) override { return witness; }
  std::vector<Bytes> records_at(std::uint64_t /*square*/, std::span<const std::size_t> places) override {
    std::vector<Bytes> given;
    for (const std::size_t place : places) given.push_back(lost.contains(place) ? Bytes() : records[place]);
    return given;
  }

  std::optional<BadLine> recover_into(Square& target) {
    target.expect(shape, square.roots());
    std::vector<ShareRecord> surviving;
    for (std::size_t place = 0; place < shape.shares(); ++place) {
      if (!lost.contains(place)) surviving.push_back(ShareRecord::in_row(shape, place, records[place]));
    }
    EXPECT_EQ(target.offer(surviving), surviving.size());
    return target.solve();
  }

  bool recovers() {
    Square target(suite);
    EXPECT_FALSE(recover_into(target));
    if (!target.is_complete()) return false;
    Bytes found;
    for (std::size_t row = 0; row < shape.k; ++row)
      std::ranges::copy(target.content_of(row), std::back_inserter(found));
    EXPECT_EQ(found, content);
    return true;
  }

  void lose_randomly(Random& random, std::size_t count) {
    for (lost.clear(); lost.size() < count;) lost.insert(random.below(shape.shares()));
  }

  /// The smallest loss that is fatal: where k + 1 rows cross k + 1 columns.
  void lose_block(Random& random) {
    std::vector<std::size_t> rows(shape.side());
    std::iota(rows.begin(), rows.end(), 0);
    std::vector<std::size_t> columns = rows;
    random.shuffle(rows);
    random.shuffle(columns);
    lost.clear();
    for (std::size_t i = 0; i < shape.fatal_loss(); ++i)
      lost.insert(shape.place_of(rows[i / (shape.k + 1)], columns[i % (shape.k + 1)]));
  }

  const HashSuite& suite;
  SquareShape shape;
  Bytes content;
  Square square;
  FileCommitment file;
  Bytes witness;
  std::vector<Bytes> records;
  std::set<std::size_t> lost;
};

const HashSuite& blake3() {
  return hash_suite(SuiteId::blake3);
}

TEST(Shares, AnyBytesPackIntoTheField) {
  // These words rule out every mask but the last.
  std::vector<std::uint64_t> hard(SquareShape::max_elements - 1);
  for (std::uint64_t i = 0; i < hard.size(); ++i) hard[i] = ~(i << 32);
  for (const Bytes& content : {to_bytes(std::as_bytes(std::span(hard))), Bytes(4088, std::byte{0xff}),
                               Random(1).bytes(4081), Bytes()}) {
    std::vector<Goldilocks> share(SquareShape::max_elements);
    pack_share(content, share);
    Bytes unpacked(content.size());
    unpack_share(share, unpacked);
    EXPECT_EQ(unpacked, content);
  }
}

TEST(Shares, SquaresHoldTheWholeFile) {
  constexpr std::uint64_t full = SquareShape::max_content_size;
  for (const std::uint64_t size :
       std::vector<std::uint64_t>{0, 1, 8, 9, 4088, 4089, 16352, 16353, full - 1, full, full + 1, 3 * full}) {
    std::uint64_t held = 0;
    for (std::uint64_t square = 0; square < squares_in(size); ++square) {
      const SquareShape shape = shape_of_square(size, square);
      EXPECT_LE(shape.k, SquareShape::max_k);
      EXPECT_LE(shape.elements, SquareShape::max_elements);
      for (std::size_t row = 0; row < shape.k; ++row) held += shape.row_size(row);
    }
    EXPECT_EQ(held, size);
  }
}

TEST(Shares, EveryItemOfARangeHasItsOwnWitness) {
  const Bytes bytes = Random(2).bytes(20);
  std::vector<ByteView> items;
  while (items.size() < bytes.size()) {
    items.push_back(ByteView(bytes).first(items.size() + 1));
    MemoryMmr tree(blake3(), items);
    for (std::size_t shown = 0; shown < items.size(); ++shown) {
      const Bytes witness = tree.witness_of(shown);
      for (std::size_t asked = 0; asked <= items.size(); ++asked) {
        const auto item = witnessed_item(blake3(), tree.root().hash, asked, witness);
        EXPECT_EQ(item.has_value(), asked == shown);
        EXPECT_TRUE(!item || equal(*item, items[shown]));
      }
    }
  }
}

TEST(Shares, ARecordIsValidOnlyUnchangedAndInItsPlace) {
  Holder holder(blake3(), tiny(2));
  const auto is_valid = [&](std::size_t place, ByteView record) {
    const std::array records{ShareRecord::in_row(holder.shape, place, record)};
    return check_records(blake3(), holder.shape, holder.square.roots(), records).front().has_value();
  };
  for (std::size_t place = 0; place < 16; ++place) EXPECT_EQ(is_valid(place, holder.records[6]), place == 6);
  for (std::size_t at = 0; at < holder.shape.record_size(); ++at) {
    Bytes changed = holder.records[6];
    changed[at] ^= std::byte{1};
    EXPECT_FALSE(is_valid(6, changed)) << at;

    const std::array row{holder.records[4], holder.records[5], changed, holder.records[7]};
    const auto digests =
        check_records(blake3(), holder.shape, holder.square.roots(),
                      ShareRecord::in_rows(holder.shape, std::array{4UL, 5UL, 6UL, 7UL}, row));
    for (std::size_t i = 0; i < row.size(); ++i) EXPECT_EQ(digests[i].has_value(), i != 2) << at;
  }
}

// Recovery only gets easier with fewer losses, so the largest below the bound stand for all.
TEST(Shares, ASmallSquareSurvivesEveryLossBelowTheBound) {
  Holder holder(blake3(), tiny(2));
  for (unsigned pattern = 0; pattern < 1U << 16; ++pattern) {
    if (std::popcount(pattern) != 8) continue;
    holder.lost.clear();
    for (std::size_t place = 0; place < 16; ++place) {
      if ((pattern >> place & 1) != 0) holder.lost.insert(place);
    }
    ASSERT_TRUE(holder.recovers()) << pattern;
  }
}

TEST(Shares, TheBoundIsExact) {
  Random random(3);
  for (const SuiteId id : {SuiteId::blake3, SuiteId::hemera}) {
    for (std::size_t k = 1; k <= (id == SuiteId::blake3 ? SquareShape::max_k : 8); k *= 2) {
      Holder holder(hash_suite(id), tiny(k));
      holder.lose_block(random);
      EXPECT_FALSE(holder.recovers()) << k;
      holder.lost.erase(random.pick(holder.lost));
      EXPECT_TRUE(holder.recovers()) << k;
    }
  }
}

TEST(Shares, ContentCountsOnlyIfItIsTheCommittedOne) {
  Holder holder(blake3(), tiny(2));
  Square target(blake3());
  target.expect(holder.shape, holder.square.roots());
  target.offer_content(0, ByteView(holder.content).first(16));
  target.offer_content(1, ByteView(holder.content).first(16));
  EXPECT_FALSE(target.solve());
  EXPECT_FALSE(target.is_complete());
  target.offer_content(1, ByteView(holder.content).last(16));
  EXPECT_FALSE(target.solve());
  EXPECT_TRUE(target.is_complete());
}

TEST(Shares, SamplingDetectsAFatalLossAtTheStatedRate) {
  constexpr int trials = 3000;
  Random random(4);
  Reporter silent;
  Holder holder(blake3(), SquareShape::for_content(16353));
  ASSERT_EQ(holder.shape.k, 4);
  const auto sample = [&](std::uint64_t count) {
    return sample_shares(blake3(), holder.file, holder, count, silent,
                         [&](std::uint64_t bound) { return random.below(bound); });
  };
  EXPECT_EQ(sample(1000).asked, 64);
  EXPECT_EQ(sample(1000).missing, 0);
  holder.lose_block(random);
  EXPECT_EQ(sample(1000).missing, 25);
  for (const std::uint64_t count : {1U, 3U, 6U}) {
    int missed = 0;
    for (int trial = 0; trial < trials; ++trial) missed += sample(count).missing == 0 ? 1 : 0;
    const double stated = sample(count).miss_chance;
    EXPECT_NEAR(missed, stated * trials, 3.5 * std::sqrt(trials * stated * (1 - stated))) << count;
  }
  EXPECT_DOUBLE_EQ(sample(2).miss_chance, 39.0 / 64 * 38 / 63);
  EXPECT_GT(sample(39).miss_chance, 0);
  EXPECT_EQ(sample(40).miss_chance, 0);
}

TEST(Shares, ManySquaresGiveNoMoreConfidenceThanOne) {
  Reporter silent;
  Holder holder(blake3(), tiny(1));
  const FileCommitment large{5 * SquareShape::max_content_size + 1, holder.file.shares_root};
  const Sampling sampling = sample_shares(blake3(), large, holder, 17, silent);
  EXPECT_EQ(sampling.asked, 5 * 17 + 4);
  EXPECT_GE(sampling.missing, 5 * 17);
  EXPECT_NEAR(sampling.miss_chance, std::pow(1 - 65.0 * 65 / (128 * 128), 17), 1e-4);
}

TEST(Shares, AWrongShareIsProvedWhateverElseIsLost) {
  Random random(5);
  for (const SuiteId id : {SuiteId::blake3, SuiteId::hemera}) {
    for (std::size_t wrong = 0; wrong < 64; wrong += id == SuiteId::blake3 ? 1 : 9) {
      Holder holder(hash_suite(id), SquareShape::for_content(16353), {wrong});
      holder.lose_randomly(random, random.below(holder.shape.fatal_loss()));
      if (wrong % 2 == 0 && !holder.lost.empty()) {
        holder.lost.erase(holder.lost.begin());
        holder.lost.insert(wrong);
      }
      Square target(holder.suite);
      const std::optional<BadLine> bad = holder.recover_into(target);
      ASSERT_TRUE(bad) << wrong;
      EXPECT_TRUE(shows_fraud(holder.suite, holder.file, {0, holder.witness, *bad})) << wrong;
    }
  }
}

TEST(Shares, RowsAndColumnsThatDisagreeAreProved) {
  const SquareShape shape = SquareShape::for_content(4089);
  Holder holder(blake3(), shape);
  // The last row is replaced by another codeword, so that each line alone is well encoded.
  LineRoots roots = holder.square.roots();
  roots[3] = roots[2];
  MemoryMmr tree = tree_of_squares(blake3(), {&roots, 1});
  std::vector<ShareRecord> records;
  records.reserve(16);
  for (std::size_t place = 0; place < 16; ++place)
    records.push_back(ShareRecord::in_row(shape, place, holder.records[place < 12 ? place : place - 4]));

  Square target(blake3());
  target.expect(shape, roots);
  EXPECT_EQ(target.offer(records), 16);
  const std::optional<BadLine> bad = target.solve();
  ASSERT_TRUE(bad);
  EXPECT_TRUE(shows_fraud(blake3(), {shape.content_size, tree.root().hash}, {0, tree.witness_of(0), *bad}));
}

TEST(Shares, NothingConvictsACorrectFile) {
  Holder holder(blake3(), SquareShape::for_content(4089));
  const auto convicts = [&](std::size_t line, const std::vector<BadLine::Share>& shares) {
    return shows_fraud(blake3(), holder.file, {0, holder.witness, {line, shares}});
  };
  std::vector<BadLine::Share> candidates;
  for (const std::size_t place : {0U, 1U, 3U, 4U, 5U, 15U}) {
    for (std::size_t position = 0; position < 5; ++position) {
      for (const bool crosswise : {false, true})
        candidates.push_back({position, crosswise, holder.records[place]});
    }
  }
  for (const std::size_t line : {0U, 1U, 4U, 5U, 8U}) {
    for (const BadLine::Share& first : candidates) {
      EXPECT_FALSE(convicts(line, {first}));
      for (const BadLine::Share& second : candidates) EXPECT_FALSE(convicts(line, {first, second}));
    }
  }
}

}  // namespace
}  // namespace bbg::test
