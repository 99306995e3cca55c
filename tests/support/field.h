#pragma once

#include "bbg/poly/multilinear.h"

#include "support/testing.h"

namespace bbg::test {

/// Half of them are where carries and borrows happen.
inline Goldilocks random_element(Random& random) {
  constexpr std::array<std::uint64_t, 6> edges{
      0, 1, 0xffff'ffff, 0x1'0000'0000, goldilocks_prime - 2, goldilocks_prime - 1};
  return Goldilocks(random.below(2) == 0 ? random.pick(edges) : random.below(goldilocks_prime));
}

inline LargeVector<Goldilocks> random_vector(Random& random, std::size_t size) {
  LargeVector<Goldilocks> elements(size);
  for (Goldilocks& element : elements) element = random_element(random);
  return elements;
}

inline Point random_point(Random& random, std::size_t variables) {
  Point point(variables);
  for (Cubic& x : point)
    x = Cubic{random_element(random), Goldilocks(random.below(goldilocks_prime)), random_element(random)};
  return point;
}

}  // namespace bbg::test
