#include <immintrin.h>

#include "bbg/crypto/hemera_kernel.h"

namespace bbg::hemera {
namespace {

struct Avx512 {
  using Vector [[gnu::vector_size(64)]] = std::uint64_t;
  static constexpr std::size_t width = 8;

  /// The form with no mask trips GCC 12's check for uninitialised values (GCC bug 105593).
  [[gnu::always_inline]] static Vector multiply_low(Vector a, Vector b) {
    return reinterpret_cast<Vector>(
        _mm512_maskz_mul_epu32(0xff, reinterpret_cast<__m512i>(a), reinterpret_cast<__m512i>(b)));
  }
};

}  // namespace

void permute_avx512(States& states, std::size_t count, const std::uint64_t* constants) {
  Permutation<Avx512>::run(states, count, constants);
}

}  // namespace bbg::hemera
