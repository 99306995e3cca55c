#include "bbg/poly/whir.h"

#include <cmath>
#include <deque>

#include "bbg/poly/ntt.h"
#include "bbg/poly/sumcheck.h"
#include "bbg/prover/poly/sumcheck_prover.h"
#include "bbg/prover/poly/whir_prover.h"

#include "support/field.h"

namespace bbg::test {
namespace {

using enum Security;
using Sums = std::vector<WeightedSum>;

// The table is from the WHIR authors' formulas, for 20 bits of grinding.
TEST(WhirParameters, QueryCountsAreThoseOfTheJohnsonRegime) {
  for (const auto& [security, expected] :
       {std::pair(bits_100, ElementsAre(187, 42, 24, 17)), {bits_128, ElementsAre(252, 56, 32, 22)}}) {
    std::vector<std::size_t> queries;
    for (const WhirRound& round : whir_rounds(24, security)) {
      EXPECT_EQ(round.code.rate_bits, 1 + 3 * queries.size());
      queries.push_back(round.queries);
    }
    EXPECT_THAT(queries, expected);
  }
  EXPECT_EQ(fold_security_bits({4, 13}), 123);
}

TEST(WhirParameters, EveryStepOfEveryRoundReachesTheLevel) {
  for (const Security security : {bits_100, bits_128}) {
    const double target = static_cast<std::uint8_t>(security);
    const double field = 3 * std::log2(static_cast<double>(goldilocks_prime));
    for (std::size_t variables = max_plain_variables + 1; variables <= max_committed_variables; ++variables) {
      for (const auto& [code, samples, fold_grinding, query_grinding, queries] :
           whir_rounds(variables, security)) {
        const double rate = std::exp2(-static_cast<double>(code.rate_bits));
        const double size = std::exp2(static_cast<double>(code.variables));
        const double list = 10 / rate;
        EXPECT_GE(query_grinding - static_cast<double>(queries) * std::log2(1.05 * std::sqrt(rate)), target);
        EXPECT_GE(static_cast<double>(samples) * (field - std::log2(size)) - std::log2(list * (list - 1) / 2),
                  target);
        EXPECT_GE(
            fold_grinding + field - std::log2(1e7 * std::pow(size / 16, 2) / std::pow(rate, 3.5) + 2 * list),
            target);
        EXPECT_GE(field - std::log2(list * 0x1p32), target) << "merging up to 2^32 claims";
      }
    }
  }
}

Sums random_sums(Random& random, const CommittedVector& vector) {
  const std::size_t variables = vector.commitment().variables;
  const Point point = random_point(random, variables);
  const std::size_t index = random.below(vector.values().size());
  return {{Weight::at(point), evaluate_at({vector.values().begin(), vector.values().end()}, point)},
          {Weight::at(corner(index, variables)), vector.values()[index]}};
}

Bytes proof_of(const CommittedVector& vector, const Sums& sums, Security security = bits_100,
               unsigned threads = 1) {
  Transcript transcript = Transcript::of_prover(suite(), "test");
  prove_sums(transcript, vector, sums, security, threads);
  return transcript.proof();
}

std::string refusal(ByteView proof, const Commitment& commitment, const Sums& sums,
                    Security security = bits_100) {
  try {
    Transcript transcript = Transcript::of_verifier(suite(), "test", proof);
    verify_sums(transcript, commitment, sums, security);
    transcript.in().expect_end();
    return "";
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::malformed);
    return error.what();
  }
}

TEST(Whir, TrueSumsPassAtEverySizeAndLevel) {
  Random random(1);
  for (const std::size_t variables : {0U, 1U, 5U, 12U, 13U, 14U, 15U, 16U, 17U}) {
    const CommittedVector vector(suite(), random_vector(random, std::size_t{1} << variables), 2);
    Sums sums = random_sums(random, vector);
    const Security security = variables % 2 == 0 ? bits_100 : bits_128;
    const Bytes proof = proof_of(vector, sums, security, 2);
    EXPECT_EQ(refusal(proof, vector.commitment(), sums, security), "") << variables;
    EXPECT_EQ(proof.size() == vector.values().size_bytes(), variables <= max_plain_variables);
    sums.back().value += Cubic::one();
    EXPECT_NE(refusal(proof, vector.commitment(), sums, security), "") << variables;
  }
}

TEST(Whir, FoldsAreGroundWhereTheFieldFallsShort) {
  Random random(2);
  const CommittedVector vector(suite(), random_vector(random, 1 << 21), 2);
  const Sums sums{{Weight::at(corner(5, 21)), vector.values()[5]}};
  ASSERT_GT(whir_rounds(21, bits_128).back().fold_grinding, 0);
  EXPECT_EQ(refusal(proof_of(vector, sums, bits_128, 2), vector.commitment(), sums, bits_128), "");
}

enum class Cheat {
  none,
  far_word,
  other_rows,
  first_fold,
  last_fold,
  first_sample,
  later_sample,
  no_grinding
};

/// A second prover, written from the protocol. Each cheat is kept as consistent as it can be, so that only
/// the check that is meant for it stands in its way.
class TestProver {
 public:
  TestProver(const LargeVector<Goldilocks>& values, Cheat cheat)
      : cheat_(cheat), tables_{Multilinear(values.begin(), values.end()), Multilinear(values.size())} {
    head_.variables = static_cast<std::size_t>(std::countr_zero(values.size()));
    const CodeShape code{head_.variables};
    LargeVector<Goldilocks> cells = encode_rows(values, code, 1);
    Random random(9);
    if (cheat == Cheat::other_rows) oracles_.emplace_back(suite(), cells, code.row_bits(), 1);
    if (cheat == Cheat::far_word || cheat == Cheat::other_rows)
      std::ranges::copy(random_vector(random, cells.size() / 3), cells.begin());
    head_.root = oracles_.emplace_back(suite(), std::move(cells), code.row_bits(), 1).root();
    if (cheat == Cheat::other_rows) oracles_.pop_back();
    for (const Weight& sample : head_.samples(suite()))
      head_.answers.push_back(answer(sample, Cheat::first_sample));
  }

  [[nodiscard]] Commitment commitment() const { return head_.commitment(suite()); }

  Bytes prove(const Sums& sums, const std::vector<WhirRound>& agreed, const std::vector<WhirRound>& rounds) {
    agree_on_sums(transcript_, named.value_or(commitment()), sums, bits_100, agreed);
    transcript_.out().raw(head_.root);
    for (const Cubic& each : head_.answers) transcript_.send(each);
    claims_ = head_.samples(suite());
    for (const WeightedSum& sum : sums) claims_.push_back(sum.weight);
    for (std::size_t i = 0; i < rounds.size(); ++i) {
      merge_claims();
      fold(folding_factor);
      const bool is_last = i + 1 == rounds.size();
      if (cheat_ == (is_last ? Cheat::last_fold : Cheat::first_fold)) change_vector_but_not_sum();
      is_last ? transcript_.out().raw(std::as_bytes(std::span(tables_[0]))) : commit(rounds[i + 1]);
      open(oracles_[i], rounds[i]);
    }
    fold(rounds.back().code.next().variables);
    return transcript_.proof();
  }

  std::optional<Commitment> named;  ///< That it agrees on, in place of its own.

 private:
  Cubic answer(const Weight& sample, Cheat wrong) {
    return sample.sum_against(tables_[0]) + (cheat_ == wrong ? Cubic::one() : Cubic());
  }

  void merge_claims() {
    const Cubic challenge = transcript_.challenge();
    for (Cubic scale = challenge; const Weight& claim : std::exchange(claims_, {}))
      claim.add_to(tables_[1], std::exchange(scale, scale * challenge));
  }

  void fold(std::size_t variables) {
    prove_sum<2>(
        transcript_, tables_, [](const auto& at) { return at[0] * at[1]; }, {variables}, 1);
  }

  void change_vector_but_not_sum() {
    tables_[0][0] += tables_[1][1];
    tables_[0][1] = tables_[0][1] - tables_[1][0];
  }

  void commit(const WhirRound& round) {
    oracles_.emplace_back(suite(), encode_rows(tables_[0], round.code, 1), round.code.row_bits(), 1);
    transcript_.out().raw(oracles_.back().root());
    claims_.push_back(Weight::powers_of(transcript_.challenge(), round.code.variables));
    transcript_.send(answer(claims_.back(), Cheat::later_sample));
  }

  void open(const Oracle& oracle, const WhirRound& round) {
    cheat_ == Cheat::no_grinding ? transcript_.out().u64(0) : transcript_.grind(round.query_grinding);
    const std::vector<std::uint64_t> indexes =
        transcript_.challenge_indexes(round.queries, round.code.row_bits());
    oracle.open(transcript_, indexes);
    const Ntt domain(std::size_t{1} << round.code.row_bits());
    for (const std::uint64_t index : indexes)
      claims_.push_back(Weight::powers_of(domain.point(index), round.code.next().variables));
  }

  Cheat cheat_;
  Transcript transcript_ = Transcript::of_prover(suite(), "test");
  std::array<Multilinear, 2> tables_;
  CommitmentHead head_;
  std::deque<Oracle> oracles_;
  std::vector<Weight> claims_;
};

class WhirCheats : public ::testing::Test {
 protected:
  std::string refusal_of(Cheat cheat, const Sums& claimed, const std::vector<WhirRound>& agreed,
                         const std::vector<WhirRound>& used) {
    TestProver prover(values, cheat);
    return refusal(prover.prove(claimed, agreed, used), prover.commitment(), claimed);
  }
  std::string refusal_of(Cheat cheat) { return refusal_of(cheat, sums, rounds, rounds); }

  Random random{2};
  LargeVector<Goldilocks> values = random_vector(random, 1 << 13);
  CommittedVector vector{suite(), values};
  Sums sums = random_sums(random, vector);
  std::vector<WhirRound> rounds = whir_rounds(13, bits_100);
};

constexpr const char* wrong_sum = "does not have the claimed value";

TEST_F(WhirCheats, WithoutACheatTheTestProverSendsWhatTheRealOneDoes) {
  const Bytes proof = TestProver(values, Cheat::none).prove(sums, rounds, rounds);
  EXPECT_TRUE(proof == proof_of(vector, sums, bits_100, 3));
  EXPECT_EQ(refusal(proof, vector.commitment(), sums), "");
}

TEST_F(WhirCheats, AWrongValue) {
  sums.front().value += Cubic::one();
  EXPECT_THAT(refusal_of(Cheat::none), HasSubstr(wrong_sum));
}

TEST_F(WhirCheats, TwoWrongValuesThatCancel) {
  sums.front().value += Cubic::one();
  sums.back().value = sums.back().value - Cubic::one();
  EXPECT_THAT(refusal_of(Cheat::none), HasSubstr(wrong_sum));
}

TEST_F(WhirCheats, AWrongPoint) {
  sums.front().weight = Weight::at(random_point(random, 13));
  EXPECT_THAT(refusal_of(Cheat::none), HasSubstr(wrong_sum));
}

TEST_F(WhirCheats, AWordFarFromTheCode) {
  EXPECT_THAT(refusal_of(Cheat::far_word), HasSubstr(wrong_sum));
}

TEST_F(WhirCheats, RowsOfAnotherWordThanTheCommittedOne) {
  EXPECT_THAT(refusal_of(Cheat::other_rows), HasSubstr("not in its codeword"));
}

TEST_F(WhirCheats, ATrueProofAboutAnotherVectorUnderThisCommitment) {
  TestProver prover(values, Cheat::none);
  prover.named = CommittedVector(suite(), random_vector(random, values.size())).commitment();
  EXPECT_THAT(refusal(prover.prove(sums, rounds, rounds), *prover.named, sums),
              HasSubstr("not the one that was committed"));

  const CommittedVector small(suite(), random_vector(random, 8));
  const Sums true_sums = random_sums(random, small);
  const Commitment other = CommittedVector(suite(), random_vector(random, 8)).commitment();
  EXPECT_THAT(refusal(std::as_bytes(small.values()), other, true_sums),
              HasSubstr("not the one that was committed"));
}

TEST_F(WhirCheats, ABadFold) {
  EXPECT_THAT(refusal_of(Cheat::first_fold), HasSubstr(wrong_sum));
  EXPECT_THAT(refusal_of(Cheat::last_fold), HasSubstr("not the fold of its codeword"));
}

TEST_F(WhirCheats, ABadAnswerOutOfTheDomain) {
  EXPECT_THAT(refusal_of(Cheat::first_sample), HasSubstr(wrong_sum));
  EXPECT_THAT(refusal_of(Cheat::later_sample), HasSubstr(wrong_sum));
}

TEST_F(WhirCheats, MissingGrinding) {
  EXPECT_THAT(refusal_of(Cheat::no_grinding), HasSubstr("lacks the grinding"));
}

TEST_F(WhirCheats, WeakerParameters) {
  std::vector<WhirRound> fewer_queries = rounds;
  std::vector<WhirRound> less_grinding = rounds;
  fewer_queries.back().queries /= 2;
  less_grinding.front().query_grinding = 8;
  for (const std::vector<WhirRound>& weak : {fewer_queries, less_grinding}) {
    EXPECT_NE(refusal_of(Cheat::none, sums, weak, weak), "");
    EXPECT_NE(refusal_of(Cheat::none, sums, rounds, weak), "");
  }
  EXPECT_NE(refusal(proof_of(vector, sums), vector.commitment(), sums, bits_128), "");
}

TEST_F(WhirCheats, AnotherVectorOrSizeOrAnyChangedByte) {
  const Bytes proof = proof_of(vector, sums);
  values.back() = values.back() + Goldilocks(1);
  EXPECT_NE(refusal(proof, CommittedVector(suite(), values).commitment(), sums), "");
  const Bytes without_sums = proof_of(vector, {});
  for (const std::size_t variables : {0U, 12U, 14U, 31U, 64U})
    EXPECT_NE(refusal(without_sums, {vector.commitment().digest, variables}, {}), "");
  for (std::size_t at = 0; at < proof.size(); at += at < 400 || at + 400 > proof.size() ? 7U : 701U) {
    Bytes changed = proof;
    changed[at] ^= std::byte{1} << random.below(8);
    ASSERT_NE(refusal(changed, vector.commitment(), sums), "") << at;
  }
}

TEST_F(WhirCheats, AValueAPointASizeOrAParameterChangesEveryLaterChallenge) {
  std::set<std::uint64_t> challenges;
  std::size_t drawn = 0;
  const auto draw = [&](const Commitment& commitment, const Sums& claimed, Security security,
                        const std::vector<WhirRound>& used) {
    Transcript transcript = Transcript::of_prover(suite(), "test");
    agree_on_sums(transcript, commitment, claimed, security, used);
    for (int i = 0; i < 5; ++i, ++drawn, transcript.send(Cubic::one()))
      challenges.insert(transcript.challenge().limbs[0].value());
  };
  const Commitment commitment = vector.commitment();
  draw(commitment, sums, bits_100, rounds);
  draw(commitment, {sums[0], {sums[1].weight, sums[1].value + Cubic::one()}}, bits_100, rounds);
  draw(commitment, {sums[0], {sums[0].weight, sums[1].value}}, bits_100, rounds);
  draw(commitment, sums, bits_128, rounds);
  draw({Digest(), 13}, sums, bits_100, rounds);
  draw(commitment, {}, bits_100, rounds);
  draw({commitment.digest, 14}, {}, bits_100, rounds);
  for (std::size_t field = 0; field < 5; ++field) {
    std::vector<WhirRound> other = rounds;
    auto& [code, samples, fold_grinding, query_grinding, queries] = other.back();
    field < 3 ? ++*std::array{&code.rate_bits, &samples, &queries}.at(field)
              : ++(field == 3 ? fold_grinding : query_grinding);
    draw(commitment, sums, bits_100, other);
  }
  EXPECT_EQ(challenges.size(), drawn);
}

}  // namespace
}  // namespace bbg::test
