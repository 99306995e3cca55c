#include "bbg/crypto/goldilocks.h"

#include <algorithm>
#include <array>

namespace bbg {
namespace {

using Words = GoldilocksLanes<OneWord>;

/// Appends `bits` zeros to the exponent of `high`, and adds that of `low`.
std::uint64_t join_exponents(std::uint64_t high, unsigned bits, std::uint64_t low) {
  for (unsigned bit = 0; bit < bits; ++bit) high = Words::multiply(high, high);
  return Words::multiply(high, low);
}

}  // namespace

// The exponent p - 2 is 31 ones, a zero and 32 ones. `ones_n` has an exponent of n ones.
Goldilocks Goldilocks::inverse() const {
  const std::uint64_t ones_2 = join_exponents(value_, 1, value_);
  const std::uint64_t ones_3 = join_exponents(ones_2, 1, value_);
  const std::uint64_t ones_6 = join_exponents(ones_3, 3, ones_3);
  const std::uint64_t ones_12 = join_exponents(ones_6, 6, ones_6);
  const std::uint64_t ones_15 = join_exponents(ones_12, 3, ones_3);
  const std::uint64_t ones_30 = join_exponents(ones_15, 15, ones_15);
  const std::uint64_t ones_31 = join_exponents(ones_30, 1, value_);
  return Goldilocks(join_exponents(join_exponents(ones_31, 32, ones_31), 1, value_));
}

void invert_words(std::uint64_t* words, std::size_t count) {
  if (count == 1) {
    *words = Goldilocks(*words).inverse().value();
    return;
  }
  // The inverse of a product of two gives that of each, so pairs halve the problem.
  std::array<std::uint64_t, max_inverted_words / 2> products{};
  for (std::size_t i = 0; i < count / 2; ++i)
    products.at(i) = Words::multiply(words[2 * i], words[2 * i + 1]);
  invert_words(products.data(), count / 2);
  for (std::size_t i = 0; i < count / 2; ++i) {
    std::swap(words[2 * i], words[2 * i + 1]);
    for (const std::size_t at : {2 * i, 2 * i + 1}) words[at] = Words::multiply(words[at], products.at(i));
  }
}

}  // namespace bbg
