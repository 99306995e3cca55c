#include "bbg/crypto/blake3_kernel.h"

namespace bbg::blake3 {
namespace {

struct OneLane {
  using Vector = std::uint32_t;
  static constexpr std::size_t width = 1;

  static void transpose(Vector* /*square*/) {}
};

/// The compiler lowers these vectors to whatever the target has: SSE2, NEON or plain words.
struct FourLanes {
  using Vector [[gnu::vector_size(16)]] = std::uint32_t;
  static constexpr std::size_t width = 4;

#ifdef __wasm_simd128__
  /// WebAssembly has no rotation of vectors, but one by whole bytes is a single shuffle.
  template <int Bits>
  requires(Bits % 8 == 0) static Vector rotate(Vector words) {
    using ByteVector [[gnu::vector_size(16)]] = std::uint8_t;
    constexpr auto from = [](int byte) { return byte / 4 * 4 + (byte + Bits / 8) % 4; };
    const auto bytes = reinterpret_cast<ByteVector>(words);
    return reinterpret_cast<Vector>(__builtin_shufflevector(
        bytes, bytes, from(0), from(1), from(2), from(3), from(4), from(5), from(6), from(7), from(8),
        from(9), from(10), from(11), from(12), from(13), from(14), from(15)));
  }
#endif

  static void transpose(Vector* rows) {
    for (int step = 0; step < 2; ++step) {
      const Vector a = rows[0];
      const Vector b = rows[1];
      const Vector c = rows[2];
      const Vector d = rows[3];
      rows[0] = __builtin_shufflevector(a, c, 0, 4, 1, 5);
      rows[1] = __builtin_shufflevector(a, c, 2, 6, 3, 7);
      rows[2] = __builtin_shufflevector(b, d, 0, 4, 1, 5);
      rows[3] = __builtin_shufflevector(b, d, 2, 6, 3, 7);
    }
  }
};

}  // namespace

void hash_lanes_scalar(const Pass& pass, const Lane* lanes, std::size_t count) {
  LaneHasher<OneLane>::run(pass, lanes, count);
}

void hash_lanes_portable(const Pass& pass, const Lane* lanes, std::size_t count) {
  LaneHasher<FourLanes>::run(pass, lanes, count);
}

}  // namespace bbg::blake3
