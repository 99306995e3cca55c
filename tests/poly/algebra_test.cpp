#include "bbg/base/int128.h"
#include "bbg/poly/fraction_sum.h"
#include "bbg/poly/ntt.h"
#include "bbg/poly/sumcheck.h"
#include "bbg/prover/poly/fraction_sum_prover.h"
#include "bbg/prover/poly/sumcheck_prover.h"

#include "support/field.h"

namespace bbg::test {
namespace {

constexpr Uint128 prime = goldilocks_prime;

TEST(Cubic, AgreesWithLongMultiplicationOfIntegers) {
  Random random(1);
  for (int round = 0; round < 20'000; ++round) {
    const Cubic a{random_element(random), random_element(random), random_element(random)};
    const Cubic b{random_element(random), random_element(random), random_element(random)};
    std::array<Uint128, 3> product{};
    for (std::size_t i = 0; i < 9; ++i)
      product.at((i / 3 + i % 3) % 3) += Uint128{a.limbs.at(i / 3).value()} * b.limbs.at(i % 3).value() %
                                         prime * (i / 3 + i % 3 > 2 ? 2 : 1);
    for (std::size_t i = 0; i < 3; ++i) {
      const Uint128 x = a.limbs.at(i).value();
      const Uint128 y = b.limbs.at(i).value();
      ASSERT_TRUE((a * b).limbs.at(i).value() == product.at(i) % prime &&
                  (a + b).limbs.at(i).value() == (x + y) % prime &&
                  (a - b).limbs.at(i).value() == (x + prime - y) % prime);
    }
    ASSERT_EQ(a * a.inverse(), a == Cubic() ? Cubic() : Cubic::one());
  }
  // So X^3 - 2 has no root, and the extension is a field.
  EXPECT_NE(power(Goldilocks(2), (goldilocks_prime - 1) / 3), Goldilocks(1));
}

Cubic by_definition(std::span<const Cubic> values, const Point& point) {
  Cubic sum;
  for (std::size_t index = 0; index < values.size(); ++index) {
    Cubic term = values[index];
    for (std::size_t bit = point.size(); const Cubic& x : point)
      term = term * ((index >> --bit & 1) != 0 ? x : Cubic::one() - x);
    sum += term;
  }
  return sum;
}

TEST(Multilinear, WeightsAndIndicatorsAgreeWithTheirDefinitions) {
  Random random(2);
  for (std::size_t variables = 0; variables <= 6; ++variables) {
    const Point values = random_point(random, std::size_t{1} << variables);
    const Point point = random_point(random, variables);
    EXPECT_EQ(evaluate_at({values.begin(), values.end()}, point), by_definition(values, point));
    EXPECT_EQ(Weight::at(point).sum_against(values), by_definition(values, point));

    for (const Cubic& z : {values.front(), Cubic(Goldilocks(7))}) {
      Cubic horner;
      for (const Cubic& coefficient : Point(values.rbegin(), values.rend()))
        horner = horner * z + coefficient;
      const Weight powers = Weight::powers_of(z, variables);
      EXPECT_EQ(powers.sum_against(values), horner);
      Point sum = values;
      powers.add_to(sum, z);
      EXPECT_EQ(by_definition(sum, point), by_definition(values, point) + z * powers.value_at(point));
    }

    Point ones(values.size());
    for (std::size_t count = 0; count < values.size(); ones[count++] = Cubic::one()) {
      EXPECT_EQ(is_below(count, point), by_definition(ones, point));
      EXPECT_EQ(Weight::at(corner(count, variables)).sum_against(values), values[count]);
    }
    EXPECT_EQ(is_below(values.size(), point), Cubic::one());
  }
}

TEST(Ntt, ALargeTransformAgreesWithHornerOnAnyNumberOfThreads) {
  constexpr std::size_t width = 19;
  const Ntt ntt(1 << 13);
  Random random(3);
  const LargeVector<Goldilocks> coefficients = random_vector(random, ntt.size() * width);
  for (const unsigned threads : {1U, 3U, 4U}) {
    LargeVector<Goldilocks> values = coefficients;
    ntt.evaluate({values.data(), ntt.size(), width}, threads);
    for (std::size_t column = 0; column < width; ++column) {
      const std::size_t row = random.below(ntt.size());
      Goldilocks horner;
      for (std::size_t degree = ntt.size(); degree-- > 0;)
        horner = horner * ntt.point(row) + coefficients[ntt.reversed(degree) * width + column];
      ASSERT_EQ(values[row * width + column], horner);
    }
  }
}

TEST(Sumcheck, OnlyTheTrueSumLeadsToTheTrueValue) {
  Random random(4);
  const Point a = random_point(random, 32);
  const Point b = random_point(random, 32);
  Cubic sum;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * a[i] * b[i];
  Transcript prover = Transcript::of_prover(suite(), "test");
  std::array tables{Multilinear(a.begin(), a.end()), Multilinear(b.begin(), b.end())};
  const Point point = prove_sum<3>(
      prover, tables, [](const auto& at) { return at[0] * at[0] * at[1]; }, {5, 3}, 1);
  const Cubic value = by_definition(a, point) * by_definition(a, point) * by_definition(b, point);

  const Bytes proof = prover.proof();
  for (const Cubic& claimed : {sum, sum + Cubic::one()}) {
    Transcript verifier = Transcript::of_verifier(suite(), "test", proof);
    Cubic claim = claimed;
    EXPECT_EQ(reduce_sum(verifier, claim, 3, {5, 3}), point);
    EXPECT_EQ(claim == value, claimed == sum);
  }
}

TEST(Sumcheck, ASumOfFractionsReducesToItsTwoPolynomials) {
  Random random(5);
  for (std::size_t variables = 0; variables <= 4; ++variables) {
    const Point above = random_point(random, std::size_t{1} << variables);
    Point below = random_point(random, above.size());
    const auto reduce = [&] {
      Transcript prover = Transcript::of_prover(suite(), "test");
      std::ignore = prove_fraction_sum(prover, {above.begin(), above.end()}, {below.begin(), below.end()});
      const Bytes proof = prover.proof();
      Transcript verifier = Transcript::of_verifier(suite(), "test", proof);
      return reduce_fraction_sum(verifier, variables);
    };
    Cubic sum;
    for (std::size_t i = 0; i < above.size(); ++i) sum += above[i] * below[i].inverse();
    const FractionSum claim = reduce();
    EXPECT_EQ(claim.sum, sum);
    EXPECT_EQ(claim.numerator, by_definition(above, claim.point));
    EXPECT_EQ(claim.denominator, by_definition(below, claim.point));
    below.back() = {};
    EXPECT_THAT(error_of(ErrorKind::malformed, reduce), HasSubstr("divides by zero"));
  }
}

TEST(Sumcheck, ASumOfFractionsMustBeThatOfItsParts) {
  for (const std::uint64_t numerator : {5U, 6U}) {
    // 1/2 + 1/3.
    Transcript prover = Transcript::of_prover(suite(), "test");
    for (const std::uint64_t number : std::array<std::uint64_t, 6>{numerator, 6, 1, 1, 2, 3})
      prover.send(Cubic(Goldilocks(number)));
    const Bytes proof = prover.proof();
    Transcript verifier = Transcript::of_verifier(suite(), "test", proof);
    if (numerator == 5) {
      EXPECT_EQ(reduce_fraction_sum(verifier, 1).sum * Goldilocks(6), Goldilocks(5));
    } else {
      EXPECT_THAT(error_of(ErrorKind::malformed, [&] { std::ignore = reduce_fraction_sum(verifier, 1); }),
                  HasSubstr("does not add up"));
    }
  }
}

TEST(Transcript, AChallengeDependsOnAllThatCameBeforeAndOnWhereItWasCut) {
  const auto challenge = [](std::string_view protocol, const std::vector<std::string_view>& agreed,
                            std::string_view sent) {
    Transcript transcript = Transcript::of_prover(suite(), protocol);
    for (const std::string_view each : agreed) transcript.agree(as_bytes(each));
    transcript.out().raw(as_bytes(sent));
    std::ignore = transcript.challenge();
    transcript.agree(as_bytes("later"));
    return transcript.challenge().limbs[0].value();
  };
  const std::set all{challenge("p", {"ab", "c"}, "d"), challenge("q", {"ab", "c"}, "d"),
                     challenge("p", {"a", "bc"}, "d"), challenge("p", {"ab", "c"}, "e"),
                     challenge("p", {"ab", "cd"}, ""), challenge("p", {"ab", "c", ""}, "d")};
  EXPECT_EQ(all.size(), 6);

  ByteWriter beyond;
  for (int limb = 0; limb < 3; ++limb) beyond.u64(goldilocks_prime);
  EXPECT_THAT(error_of(ErrorKind::malformed,
                       [&] { std::ignore = Transcript::of_verifier(suite(), "p", beyond.view()).receive(); }),
              HasSubstr("not an element"));
  EXPECT_THAT(Transcript::of_prover(suite(), "p").challenge_indexes(200, 3),
              ElementsAre(0, 1, 2, 3, 4, 5, 6, 7));
}

}  // namespace
}  // namespace bbg::test
