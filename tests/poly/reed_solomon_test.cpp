#include "bbg/shares/reed_solomon.h"

#include "support/field.h"

namespace bbg::test {
namespace {

using Elements = std::vector<Goldilocks>;

Elements random_elements(Random& random, std::size_t count) {
  const LargeVector<Goldilocks> elements = random_vector(random, count);
  return {elements.begin(), elements.end()};
}

Goldilocks lagrange(const Elements& xs, const Elements& ys, Goldilocks x) {
  Goldilocks sum;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    Goldilocks above = ys[i];
    Goldilocks below(1);
    for (std::size_t j = 0; j < xs.size(); ++j) {
      if (j == i) continue;
      above = above * (x - xs[j]);
      below = below * (xs[i] - xs[j]);
    }
    sum = sum + above * below.inverse();
  }
  return sum;
}

TEST(Ntt, RootsHaveTheirOrder) {
  EXPECT_EQ(root_of_unity(std::uint64_t{1} << 32).value(), 1753635133440165772U);
  for (unsigned bits = 1; bits <= 32; ++bits)
    EXPECT_EQ(power(root_of_unity(std::uint64_t{1} << bits), std::uint64_t{1} << (bits - 1)), -Goldilocks(1));
  for (const std::uint64_t order : {std::uint64_t{0}, std::uint64_t{3}, std::uint64_t{1} << 33})
    error_of(ErrorKind::invalid_input, [&] { std::ignore = root_of_unity(order); });
}

TEST(Ntt, AgreesWithHornerOnEveryKernel) {
  constexpr std::size_t width = 11;
  constexpr std::size_t stride = 13;
  Random random(1);
  for (const InstructionSet set : supported_instruction_sets()) {
    for (std::size_t size = 1; size <= 32; size *= 2) {
      const Ntt ntt(size, set);
      const Elements coefficients = random_elements(random, size * stride);
      Elements expected = coefficients;
      for (std::size_t at = 0; at < expected.size(); ++at) {
        if (at % stride >= width) continue;
        const Goldilocks x = power(root_of_unity(size), at / stride);
        expected[at] = Goldilocks();
        for (std::size_t degree = size; degree-- > 0;)
          expected[at] = expected[at] * x + coefficients[ntt.reversed(degree) * stride + at % stride];
      }
      Elements elements = coefficients;
      ntt.evaluate({elements.data(), size, width, stride});
      EXPECT_EQ(elements, expected) << name_of(set) << ' ' << size;
      ntt.interpolate({elements.data(), size, width, stride});
      EXPECT_EQ(elements, coefficients) << name_of(set) << ' ' << size;
    }
  }
}

TEST(ReedSolomon, ExtendsAsLagrangeDoes) {
  Random random(2);
  for (std::size_t k = 1; k <= 32; k *= 2) {
    const Goldilocks w = root_of_unity(2 * k);
    Elements xs;
    for (std::size_t i = 0; i < k; ++i) xs.push_back(power(w, 2 * i));
    const Elements ys = random_elements(random, k);
    Elements expected = ys;
    for (const Goldilocks x : xs) expected.push_back(lagrange(xs, ys, x * w));

    Elements codeword = ys;
    codeword.resize(2 * k);
    ReedSolomon(k).extend({codeword.data(), 2 * k});
    EXPECT_EQ(codeword, expected) << k;
  }
}

void expect_recovery(std::size_t k, const std::vector<bool>& known, Random& random) {
  constexpr std::size_t width = 9;
  const ReedSolomon code(k);
  Elements whole = random_elements(random, 2 * k * width);
  code.extend({whole.data(), 2 * k, width});
  Elements damaged = random_elements(random, whole.size());
  for (std::size_t at = 0; at < whole.size(); ++at) {
    if (known[at / width]) damaged[at] = whole[at];
  }
  const bool enough = static_cast<std::size_t>(std::count(known.begin(), known.end(), true)) >= k;
  const Elements expected = enough ? whole : damaged;
  EXPECT_EQ(code.recover({damaged.data(), 2 * k, width}, known), enough);
  EXPECT_EQ(damaged, expected);
}

TEST(ReedSolomon, RecoversFromAnyHalfAndNoLess) {
  Random random(3);
  for (std::size_t k = 1; k <= 4; k *= 2) {
    for (unsigned pattern = 0; pattern < 1U << 2 * k; ++pattern) {
      std::vector<bool> known;
      known.reserve(2 * k);
      for (std::size_t i = 0; i < 2 * k; ++i) known.push_back((pattern >> i & 1) != 0);
      expect_recovery(k, known, random);
    }
  }
  for (const int count : {63, 64, 65, 127}) {
    std::vector<bool> known(128);
    std::fill_n(known.begin(), count, true);
    random.shuffle(known);
    expect_recovery(64, known, random);
  }
}

TEST(ReedSolomon, RefusesOtherLengths) {
  Elements elements(8);
  error_of(ErrorKind::invalid_input, [&] { ReedSolomon(2).extend({elements.data(), 8}); });
  error_of(ErrorKind::invalid_input, [&] { Ntt(4).evaluate({elements.data(), 8}); });
  error_of(ErrorKind::invalid_input, [] { ReedSolomon(3); });
}

}  // namespace
}  // namespace bbg::test
