// Goldilocks lanes for files that are compiled for AVX-512. Internal.
#pragma once

#include <immintrin.h>

#include "bbg/crypto/goldilocks_lanes.h"

namespace bbg {

struct Avx512 {
  using Vector [[gnu::vector_size(64)]] = std::uint64_t;
  static constexpr std::size_t width = 8;

  /// The form with no mask trips GCC 12's check for uninitialised values (GCC bug 105593).
  [[gnu::always_inline]] static Vector multiply_low(Vector a, Vector b) {
    return reinterpret_cast<Vector>(
        _mm512_maskz_mul_epu32(0xff, reinterpret_cast<__m512i>(a), reinterpret_cast<__m512i>(b)));
  }
};

}  // namespace bbg
