#include <immintrin.h>

#include "bbg/crypto/blake3_kernel.h"

namespace bbg::blake3 {
namespace {

struct Avx512 {
  using Vector [[gnu::vector_size(64)]] = std::uint32_t;
  static constexpr std::size_t width = 16;

  /// A masked load touches no byte past `size`, so short messages need no padded copy.
  static void load_partial(const std::byte* block, std::size_t size, Vector* words) {
    const __mmask64 mask = size == block_size ? ~__mmask64{0} : (__mmask64{1} << size) - 1;
    *words = reinterpret_cast<Vector>(_mm512_maskz_loadu_epi8(mask, block));
  }

  /// Four perfect shuffles move each row's index bits into its columns'.
  [[gnu::always_inline]] static void transpose(Vector* rows) {
#pragma GCC unroll 4
    for (int step = 0; step < 4; ++step) {
      Vector mixed[16];
#pragma GCC unroll 8
      for (std::size_t i = 0; i < 8; ++i) {
        const Vector a = rows[i];
        const Vector b = rows[i + 8];
        mixed[2 * i] = __builtin_shufflevector(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
        mixed[2 * i + 1] =
            __builtin_shufflevector(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
      }
#pragma GCC unroll 16
      for (std::size_t i = 0; i < 16; ++i) rows[i] = mixed[i];
    }
  }
};

}  // namespace

void hash_lanes_avx512(const Pass& pass, const Lane* lanes, std::size_t count) {
  LaneHasher<Avx512>::run(pass, lanes, count);
}

}  // namespace bbg::blake3
