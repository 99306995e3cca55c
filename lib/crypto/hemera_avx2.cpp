#include <immintrin.h>

#include "bbg/crypto/hemera_kernel.h"

namespace bbg::hemera {
namespace {

struct Avx2 {
  using Vector [[gnu::vector_size(32)]] = std::uint64_t;
  static constexpr std::size_t width = 4;

  [[gnu::always_inline]] static Vector multiply_low(Vector a, Vector b) {
    return reinterpret_cast<Vector>(
        _mm256_mul_epu32(reinterpret_cast<__m256i>(a), reinterpret_cast<__m256i>(b)));
  }
};

}  // namespace

void permute_avx2(States& states, std::size_t count, const std::uint64_t* constants) {
  Permutation<Avx2>::run(states, count, constants);
}

}  // namespace bbg::hemera
