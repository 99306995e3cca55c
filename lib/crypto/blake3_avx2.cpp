#include <immintrin.h>

#include "bbg/crypto/blake3_kernel.h"

namespace bbg::blake3 {
namespace {

struct Avx2 {
  using Vector [[gnu::vector_size(32)]] = std::uint32_t;
  using Indices [[gnu::vector_size(32)]] = int;
  using ByteVector [[gnu::vector_size(32)]] = std::uint8_t;
  static constexpr std::size_t width = 8;

  /// AVX2 has no rotation, but one by whole bytes is a single shuffle.
  template <int Bits>
  requires(Bits % 8 == 0) static Vector rotate(Vector words) {
    constexpr auto from = [](int byte) { return byte / 4 * 4 + (byte + Bits / 8) % 4; };
    const auto bytes = reinterpret_cast<ByteVector>(words);
    return reinterpret_cast<Vector>(__builtin_shufflevector(
        bytes, bytes, from(0), from(1), from(2), from(3), from(4), from(5), from(6), from(7), from(8),
        from(9), from(10), from(11), from(12), from(13), from(14), from(15), from(16), from(17), from(18),
        from(19), from(20), from(21), from(22), from(23), from(24), from(25), from(26), from(27), from(28),
        from(29), from(30), from(31)));
  }

  /// A masked load touches no word past `size`, and the odd bytes are put in by hand.
  [[gnu::always_inline]] static void load_partial(const std::byte* block, std::size_t size, Vector* words) {
    std::uint32_t odd = 0;
    for (std::size_t i = size; i % 4 != 0; --i) odd = odd << 8 | static_cast<std::uint32_t>(block[i - 1]);
    const auto whole = static_cast<int>(size / 4);
#pragma GCC unroll 2
    for (std::size_t first = 0; first < 16; first += width) {
      const Indices index = Indices{0, 1, 2, 3, 4, 5, 6, 7} + static_cast<int>(first);
      words[first] = reinterpret_cast<Vector>(index == whole) & odd;
      if (size / 4 <= first) continue;
      words[first] |= reinterpret_cast<Vector>(_mm256_maskload_epi32(
          reinterpret_cast<const int*>(block) + first, reinterpret_cast<__m256i>(index < whole)));
    }
  }

  /// Interleaves words, then pairs of words, then halves.
  [[gnu::always_inline]] static void transpose(Vector* rows) {
    Vector words[8];
    Vector pairs[8];
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 8; i += 2) {
      words[i] = __builtin_shufflevector(rows[i], rows[i + 1], 0, 8, 1, 9, 4, 12, 5, 13);
      words[i + 1] = __builtin_shufflevector(rows[i], rows[i + 1], 2, 10, 3, 11, 6, 14, 7, 15);
    }
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
      const std::size_t row = i / 2 * 4 + i % 2;
      pairs[2 * i] = __builtin_shufflevector(words[row], words[row + 2], 0, 1, 8, 9, 4, 5, 12, 13);
      pairs[2 * i + 1] = __builtin_shufflevector(words[row], words[row + 2], 2, 3, 10, 11, 6, 7, 14, 15);
    }
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
      rows[i] = __builtin_shufflevector(pairs[i], pairs[i + 4], 0, 1, 2, 3, 8, 9, 10, 11);
      rows[i + 4] = __builtin_shufflevector(pairs[i], pairs[i + 4], 4, 5, 6, 7, 12, 13, 14, 15);
    }
  }
};

}  // namespace

void hash_lanes_avx2(const Pass& pass, const Lane* lanes, std::size_t count) {
  LaneHasher<Avx2>::run(pass, lanes, count);
}

}  // namespace bbg::blake3
