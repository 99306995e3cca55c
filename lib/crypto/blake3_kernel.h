// The BLAKE3 compression function over vectors, in which each lane hashes its own input. Internal.
//
// Files built for different instruction sets include this header, so it calls nothing from the standard
// library: the linker keeps one copy of each inline function, and might keep the AVX-512 one.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bbg::blake3 {

inline constexpr std::size_t block_size = 64;
inline constexpr std::size_t chunk_size = 1024;
inline constexpr std::uint32_t initial_words[8] = {0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A,
                                                   0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19};

/// A chunk or a parent node.
struct Lane {
  const std::byte* data;
  std::size_t size;
  std::uint64_t counter;
  std::byte* output;  ///< 32 bytes, written only after the inputs of this and all earlier lanes are read.
};

/// What all lanes of one call share.
struct Pass {
  const std::uint32_t* key;
  std::size_t blocks;  ///< Every lane ends within its last block.
  std::uint32_t flags;
  std::uint32_t first_block_flags;
  std::uint32_t last_block_flags;
};

using Kernel = void (*)(const Pass& pass, const Lane* lanes, std::size_t count);

void hash_lanes_scalar(const Pass& pass, const Lane* lanes, std::size_t count);
void hash_lanes_portable(const Pass& pass, const Lane* lanes, std::size_t count);
void hash_lanes_avx2(const Pass& pass, const Lane* lanes, std::size_t count);
void hash_lanes_avx512(const Pass& pass, const Lane* lanes, std::size_t count);

/// The kernel for one `Unit`, which has a `Vector` of `width` words and can `transpose` a square of
/// them. It may also bring a faster `rotate` or `load_partial`, which pads a block with zeros and leaves its
/// vectors `width` apart.
template <class Unit>
class LaneHasher {
 public:
  static void run(const Pass& pass, const Lane* lanes, std::size_t count) {
    for (; count >= width; count -= width, lanes += width) hash_group(pass, lanes);
    if (count == 0) return;
    Lane padded[width];
    for (std::size_t i = 0; i < width; ++i) padded[i] = lanes[i < count ? i : count - 1];
    hash_group(pass, padded);
  }

 private:
  using Vector = typename Unit::Vector;
  static constexpr std::size_t width = Unit::width;

  static void hash_group(const Pass& pass, const Lane* lanes) {
    const std::size_t last_offset = (pass.blocks - 1) * block_size;
    std::uint32_t counter_low[width];
    std::uint32_t counter_high[width];
    std::uint32_t last_size[width];
    for (std::size_t i = 0; i < width; ++i) {
      counter_low[i] = static_cast<std::uint32_t>(lanes[i].counter);
      counter_high[i] = static_cast<std::uint32_t>(lanes[i].counter >> 32);
      last_size[i] = static_cast<std::uint32_t>(lanes[i].size - last_offset);
    }

    Vector chain[8];
    for (std::size_t i = 0; i < 8; ++i) chain[i] = broadcast(pass.key[i]);
    for (std::size_t offset = 0; offset <= last_offset; offset += block_size) {
      const bool last = offset == last_offset;
      const std::uint32_t flags =
          pass.flags | (offset == 0 ? pass.first_block_flags : 0) | (last ? pass.last_block_flags : 0);
      Vector message[16];
      load_message(lanes, offset, last ? last_size : nullptr, message);
      compress(chain, message, load(counter_low), load(counter_high),
               last ? load(last_size) : broadcast(block_size), broadcast(flags));
    }
    store_outputs(chain, lanes);
  }

  /// Leaves word i of every lane's block in message[i]. `sizes` is null for whole blocks.
  [[gnu::always_inline]] static void load_message(const Lane* lanes, std::size_t offset,
                                                  const std::uint32_t* sizes, Vector* message) {
    const auto load_block = [message](std::size_t lane, const std::byte* block) {
#pragma GCC unroll 16
      for (std::size_t word = 0; word < 16; word += width) message[word + lane] = load(block + word * 4);
    };
    if (sizes == nullptr) {
#pragma GCC unroll 16
      for (std::size_t lane = 0; lane < width; ++lane) {
        load_block(lane, lanes[lane].data + offset);
        __builtin_prefetch(lanes[lane].data + offset + 4 * block_size);
      }
    } else if constexpr (requires { Unit::load_partial(nullptr, 0, message); }) {
#pragma GCC unroll 16
      for (std::size_t lane = 0; lane < width; ++lane) {
        Unit::load_partial(lanes[lane].data + offset, sizes[lane], message + lane);
      }
    } else {
      std::byte padded[width][block_size] = {};
      for (std::size_t lane = 0; lane < width; ++lane) {
        if (sizes[lane] > 0) __builtin_memcpy(padded[lane], lanes[lane].data + offset, sizes[lane]);
      }
      for (std::size_t lane = 0; lane < width; ++lane) load_block(lane, padded[lane]);
    }
#pragma GCC unroll 16
    for (std::size_t word = 0; word < 16; word += width) Unit::transpose(message + word);
  }

  [[gnu::always_inline]] static void store_outputs(const Vector* chain, const Lane* lanes) {
    constexpr std::size_t words = width < 8 ? width : 8;
#pragma GCC unroll 8
    for (std::size_t first = 0; first < 8; first += words) {
      Vector square[width];
#pragma GCC unroll 16
      for (std::size_t i = 0; i < width; ++i) square[i] = chain[first + i % words];
      Unit::transpose(square);
#pragma GCC unroll 16
      for (std::size_t i = 0; i < width; ++i) {
        __builtin_memcpy(lanes[i].output + first * 4, &square[i], words * 4);
      }
    }
  }

  [[gnu::always_inline]] static void compress(Vector* chain, const Vector* message, Vector counter_low,
                                              Vector counter_high, Vector size, Vector flags) {
    constexpr std::uint8_t schedule[7][16] = {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
                                              {2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8},
                                              {3, 4, 10, 12, 13, 2, 7, 14, 6, 5, 9, 0, 11, 15, 8, 1},
                                              {10, 7, 12, 9, 14, 3, 13, 15, 4, 0, 11, 2, 5, 8, 1, 6},
                                              {12, 13, 9, 11, 15, 10, 14, 8, 7, 2, 5, 3, 0, 1, 6, 4},
                                              {9, 14, 11, 5, 8, 12, 15, 1, 13, 3, 0, 10, 2, 6, 4, 7},
                                              {11, 15, 5, 0, 1, 9, 8, 6, 14, 10, 2, 12, 3, 4, 7, 13}};
    Vector state[16];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 8; ++i) state[i] = chain[i];
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) state[8 + i] = broadcast(initial_words[i]);
    state[12] = counter_low;
    state[13] = counter_high;
    state[14] = size;
    state[15] = flags;
#pragma GCC unroll 7
    for (const auto& order : schedule) {
      half_mix<0, 16, 12>(state, message, order);  // Columns.
      half_mix<0, 8, 7>(state, message, order + 1);
      half_mix<1, 16, 12>(state, message, order + 8);  // Diagonals.
      half_mix<1, 8, 7>(state, message, order + 9);
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 8; ++i) chain[i] = state[i] ^ state[i + 8];
  }

  /// Half of the function G on four independent quadruples, each row of the state shifted by `Slant`.
  template <std::size_t Slant, int RotateD, int RotateB>
  [[gnu::always_inline]] static void half_mix(Vector* state, const Vector* message,
                                              const std::uint8_t* order) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
      Vector& a = state[i];
      Vector& b = state[4 + (i + Slant) % 4];
      Vector& c = state[8 + (i + 2 * Slant) % 4];
      Vector& d = state[12 + (i + 3 * Slant) % 4];
      a = a + message[order[2 * i]] + b;
      d = rotate<RotateD>(d ^ a);
      c = c + d;
      b = rotate<RotateB>(b ^ c);
    }
  }

  template <int Bits>
  [[gnu::always_inline]] static Vector rotate(Vector words) {
    if constexpr (requires { Unit::template rotate<Bits>(words); }) {
      return Unit::template rotate<Bits>(words);
    } else {
      return words >> Bits | words << (32 - Bits);
    }
  }

  static Vector broadcast(std::uint32_t word) {
    return Vector{} + word;
  }

  static Vector load(const void* source) {
    Vector words;
    __builtin_memcpy(&words, source, sizeof words);
    return words;
  }
};

}  // namespace bbg::blake3
