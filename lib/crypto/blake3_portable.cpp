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
