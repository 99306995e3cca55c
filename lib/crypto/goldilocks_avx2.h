// Goldilocks lanes for files that are compiled for AVX2. Internal.
#pragma once

#include <immintrin.h>

#include "bbg/crypto/goldilocks_lanes.h"

namespace bbg {

struct Avx2 {
  using Vector [[gnu::vector_size(32)]] = std::uint64_t;
  static constexpr std::size_t width = 4;

  [[gnu::always_inline]] static Vector multiply_low(Vector a, Vector b) {
    return reinterpret_cast<Vector>(
        _mm256_mul_epu32(reinterpret_cast<__m256i>(a), reinterpret_cast<__m256i>(b)));
  }
};

}  // namespace bbg
