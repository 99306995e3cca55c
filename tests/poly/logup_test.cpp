#include "bbg/poly/logup.h"

#include "bbg/poly/fraction_sum.h"
#include "bbg/prover/poly/fraction_sum_prover.h"
#include "bbg/prover/poly/logup_prover.h"
#include "bbg/prover/poly/whir_prover.h"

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

/// A second prover, written from the protocol, that sums whatever numerators it likes.
class LookupProver {
 public:
  explicit LookupProver(Transcript& transcript) : transcript_(transcript) {}

  void agree_on(const CommittedTable& table) {
    transcript_.agree(table.commitment().digest);
    transcript_.agree(std::array{table.commitment().rows});
  }

  void draw() {
    columns_ = {transcript_.challenge(), transcript_.challenge()};
    shift_ = transcript_.challenge();
    padding_ = transcript_.challenge();
  }

  [[nodiscard]] Cubic denominator(const TableRow& row) const {
    return shift_ - Weight::at(columns_).sum_against(row);
  }

  /// With `committed` multiplicities it opens those too, at the value that the sum ended in.
  void sum(const CommittedTable& table, Multilinear numerators, bool marks_padding,
           const CommittedVector* committed = nullptr) {
    const std::uint64_t rows = table.commitment().rows;
    Multilinear denominators(table.padded_rows());
    for (std::size_t i = 0; i < denominators.size(); ++i)
      denominators[i] = denominator(table[i]) + (i >= rows && marks_padding ? padding_ : Cubic());
    const FractionSum end = prove_fraction_sum(transcript_, std::move(numerators), std::move(denominators));
    if (committed != nullptr) open(*committed, end.point, end.numerator);
    Point point = end.point;
    point.insert(point.end(), columns_.begin(), columns_.end());
    open(table.vector(), point,
         shift_ + padding_ * (Cubic::one() - is_below(rows, end.point)) - end.denominator);
  }

 private:
  void open(const CommittedVector& vector, const Point& point, const Cubic& value) {
    prove_sums(transcript_, vector, std::array{WeightedSum{Weight::at(point), value}}, Security::bits_100);
  }

  Transcript& transcript_;
  Point columns_;
  Cubic shift_;
  Cubic padding_;
};

/// Looks up `row`, having committed to a multiplicity of 1 at `index`. Once it knows the challenges, it picks
/// the numerator there that makes the sums equal.
std::string look_up_cunningly(const CommittedTable& table, const TableRow& row, std::size_t index,
                              bool marks_padding) {
  const Lookups lookups{{row}};
  const auto prove = [&](Transcript& transcript) {
    LookupProver prover(transcript);
    transcript.agree(as_bytes("bbg lookup v1"));
    prover.agree_on(table);
    transcript.agree(std::as_bytes(std::span(row)));
    transcript.agree(ByteView());
    LargeVector<Goldilocks> multiplicities(table.padded_rows());
    multiplicities[index] = Goldilocks(1);
    const CommittedVector committed(suite(), multiplicities);
    transcript.out().raw(committed.commitment().digest);
    prover.draw();
    Multilinear numerators(table.padded_rows());
    numerators[index] = prover.denominator(table[index]) * prover.denominator(row).inverse();
    prover.sum(table, numerators, marks_padding, &committed);
  };
  return outcome(
      prove, [&](Transcript& in) { verify_lookups(in, table.commitment(), lookups, Security::bits_100); });
}

TEST(LogUp, TheSumMustBeOfTheCommittedMultiplicitiesAndOfMarkedPadding) {
  Random random(5);
  const CommittedTable table(suite(), random_hashes(random, 3));
  EXPECT_EQ(look_up_cunningly(table, table[1], 1, true), "");
  EXPECT_THAT(look_up_cunningly(table, row_of(random_hashes(random, 1)[0]), 1, true),
              HasSubstr("claimed value"));
  EXPECT_THAT(look_up_cunningly(table, TableRow(), 3, false), HasSubstr("claimed value"));
}

TEST(LogUp, AnExtraRowCannotBeLeftOutOfTheSum) {
  Random random(6);
  const Hashes rows = random_hashes(random, 2);
  const std::array tables{CommittedTable(suite(), Hashes{rows[0]}), CommittedTable(suite(), rows)};
  const auto prove = [&](Transcript& transcript) {
    LookupProver prover(transcript);
    transcript.agree(as_bytes("bbg same rows v1"));
    transcript.agree(std::array{tables.size()});
    for (const CommittedTable& table : tables) prover.agree_on(table);
    prover.draw();
    prover.sum(tables[0], {Cubic::one()}, true);
    prover.sum(tables[1], {Cubic::one(), Cubic()}, true);
  };
  const std::array commitments{tables[0].commitment(), tables[1].commitment()};
  EXPECT_THAT(outcome(prove, [&](Transcript& in) { verify_same_rows(in, commitments, Security::bits_100); }),
              HasSubstr("does not count once"));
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
