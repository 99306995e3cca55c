#include "bbg/poly/logup.h"

#include "support/field.h"

namespace bbg::test {
namespace {

using Hashes = LargeVector<Digest>;

Hashes random_hashes(Random& random, std::size_t count) {
  Hashes hashes(count);
  for (Digest& hash : hashes) hash = Digest::load(random.bytes(Digest::size()).data());
  return hashes;
}

std::string outcome(const std::function<void(Transcript&)>& prove,
                    const std::function<void(Transcript&)>& verify) {
  Transcript prover = Transcript::of_prover(suite(), "test");
  prove(prover);
  const Bytes proof = prover.proof();
  Transcript verifier = Transcript::of_verifier(suite(), "test", proof);
  try {
    verify(verifier);
    verifier.in().expect_end();
    EXPECT_EQ(verifier.challenge(), prover.challenge());
    return "";
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::malformed);
    return error.what();
  }
}

std::string look_up(const CommittedTable& table, const Lookups& lookups,
                    const LargeVector<Goldilocks>& multiplicities,
                    std::optional<TableCommitment> trusted = std::nullopt) {
  return outcome(
      [&](Transcript& out) { prove_lookups(out, table, lookups, multiplicities, Security::bits_100); },
      [&](Transcript& in) {
        verify_lookups(in, trusted.value_or(table.commitment()), lookups, Security::bits_100);
      });
}

LargeVector<Goldilocks> counts(std::initializer_list<std::uint64_t> numbers) {
  return {numbers.begin(), numbers.end()};
}

std::string compare(const std::vector<Hashes>& columns) {
  std::vector<CommittedTable> tables;
  std::vector<TableCommitment> commitments;
  commitments.reserve(columns.size());
  for (const Hashes& column : columns)
    commitments.push_back(tables.emplace_back(suite(), column).commitment());
  return outcome([&](Transcript& out) { prove_same_rows(out, tables, Security::bits_100, 2); },
                 [&](Transcript& in) { verify_same_rows(in, commitments, Security::bits_100); });
}

constexpr const char* not_found = "is not in its table";

TEST(LogUp, RowsOfATablePassAndNoOtherDoes) {
  Random random(1);
  for (const std::size_t size : {1U, 2U, 3U, 8U, 100U, 4097U}) {
    const Hashes hashes = random_hashes(random, size);
    const CommittedTable table(suite(), hashes);
    Lookups lookups{{}, {{size - 1, row_of(hashes.back())}}};
    for (int i = 0; i < 7; ++i) lookups.anywhere.push_back(row_of(random.pick(hashes)));
    const LargeVector<Goldilocks> multiplicities = count_lookups(table, lookups.anywhere);
    EXPECT_EQ(look_up(table, lookups, multiplicities), "") << size;
    if (size > 100) continue;
    EXPECT_EQ(look_up(table, {{}, lookups.placed}, {}), "");

    // The same words in other columns are another row.
    std::swap(lookups.anywhere[0][1], lookups.anywhere[0][2]);
    EXPECT_THAT(look_up(table, lookups, multiplicities), HasSubstr(not_found));
    error_of(ErrorKind::invalid_input, [&] { std::ignore = count_lookups(table, lookups.anywhere); });
  }
}

TEST(LogUp, AWrongMultiplicityOrPlaceIsRefused) {
  Random random(2);
  const Hashes hashes = random_hashes(random, 4);
  const CommittedTable table(suite(), hashes);
  const Lookups lookups{{row_of(hashes[0]), row_of(hashes[2]), row_of(hashes[0])}};
  EXPECT_EQ(look_up(table, lookups, counts({2, 0, 1, 0})), "");
  for (const auto& wrong : {counts({1, 0, 1, 0}), counts({1, 0, 2, 0}), counts({2, 1, 1, 0}),
                            counts({2, goldilocks_prime - 1, 1, 1})})
    EXPECT_THAT(look_up(table, lookups, wrong), HasSubstr(not_found));
  EXPECT_THAT(look_up(table, {{}, {{1, row_of(hashes[2])}}}, {}), HasSubstr("claimed value"));
}

TEST(LogUp, PaddingThreeRowsToFourDoesNotMakeTheZeroRowAMember) {
  Random random(3);
  Hashes hashes = random_hashes(random, 3);
  const CommittedTable table(suite(), hashes);
  ASSERT_EQ(table[3], TableRow());
  const Lookups zero{{TableRow()}};
  EXPECT_THAT(look_up(table, zero, counts({0, 0, 0, 1})), HasSubstr(not_found));
  EXPECT_THAT(look_up(table, {{}, {{3, TableRow()}}}, {}), HasSubstr("past the end"));

  // A prover who takes the padding for a fourth row has the very same vector.
  hashes.emplace_back();
  const CommittedTable longer(suite(), hashes);
  ASSERT_EQ(longer.commitment().digest, table.commitment().digest);
  EXPECT_EQ(look_up(longer, zero, counts({0, 0, 0, 1})), "");
  EXPECT_NE(look_up(longer, zero, counts({0, 0, 0, 1}), table.commitment()), "");
}

TEST(LogUp, TablesAgreeOnlyIfTheyHaveTheSameRowsAsOften) {
  Random random(4);
  for (const std::size_t size : {0U, 1U, 5U, 1025U}) {
    std::vector columns(3, random_hashes(random, size));
    for (Hashes& column : columns) random.shuffle(column);
    EXPECT_EQ(compare(columns), "") << size;
  }
  const Hashes rows = random_hashes(random, 3);
  const Hashes column{rows[0], rows[0], rows[1]};
  for (const Hashes& other : {Hashes{rows[0], rows[1]}, Hashes{rows[0], rows[1], rows[1]}, rows,
                              Hashes{rows[0], rows[0], rows[1], Digest()}}) {
    EXPECT_THAT(compare({column, column, other}), HasSubstr("do not hold the same rows"));
    EXPECT_THAT(compare({column, other, column}), HasSubstr("do not hold the same rows"));
  }
}

}  // namespace
}  // namespace bbg::test
