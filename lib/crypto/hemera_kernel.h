// Hemera's permutation on many states at once, written once for every vector width. Internal.
//
// Each of the 16 partial rounds inverts one element, which alone costs more than the rest of the round. So
// all states go through a round together, and share one inversion.
#pragma once

#include <cstring>

#include "bbg/crypto/goldilocks_lanes.h"
#include "bbg/crypto/instruction_set.h"

namespace bbg::hemera {

inline constexpr std::size_t state_size = 16;
inline constexpr std::size_t full_rounds = 8;
inline constexpr std::size_t partial_rounds = 16;
inline constexpr std::size_t constant_count = full_rounds * state_size + partial_rounds;

inline constexpr std::size_t block_width = 8;
inline constexpr std::size_t max_states = 256;

/// Element i of state n is `words[n / block_width][i][n % block_width]`, so a vector holds the same element
/// of several states. Any word stands for its remainder.
struct alignas(64) States {
  std::uint64_t words[max_states / block_width][state_size][block_width];
};

/// Permutes the first `count` states, and perhaps others in the last one's block, which must be initialised.
using Kernel = void(States& states, std::size_t count, const std::uint64_t* constants);
Kernel permute_portable, permute_avx2, permute_avx512;
[[nodiscard]] Kernel* kernel_for(InstructionSet set);

template <class Isa>
class Permutation {
 public:
  static void run(States& states, std::size_t count, const std::uint64_t* constants) {
    const std::size_t groups = (count + Isa::width - 1) / Isa::width;
    for (std::size_t index = 0; index < groups; ++index) {
      const Group group(states, index);
      mix(group);
      run_full_rounds(group, constants);
    }
    for (std::size_t round = 0; round < partial_rounds; ++round) {
      invert_first_elements(states, groups, constants[full_rounds * state_size + round]);
      for (std::size_t index = 0; index < groups; ++index) mix_by_diagonal(Group(states, index));
    }
    for (std::size_t index = 0; index < groups; ++index)
      run_full_rounds(Group(states, index), constants + full_rounds / 2 * state_size);
  }

 private:
  using Field = GoldilocksLanes<Isa>;
  using Vector = typename Isa::Vector;
  using Sum = typename Field::Sum;

  static constexpr std::uint64_t diagonal[state_size] = {
      0xde9b91a467d6afc0, 0xc5f16b9c76a9be17, 0x0ab0fef2d540ac55, 0x3001d27009d05773,
      0xed23b1f906d3d9eb, 0x5ce73743cba97054, 0x1c3bab944af4ba24, 0x2faa105854dbafae,
      0x53ffb3ae6d421a10, 0xbcda9df8884ba396, 0xfc1273e4a31807bb, 0xc77952573d5142c0,
      0x56683339a819b85e, 0x328fcbd8f0ddc8eb, 0xb5101e303fce9cb7, 0x774487b8c40089bb};

  /// As many states as a vector has lanes.
  class Group {
   public:
    Group(States& states, std::size_t index)
        : rows_(states.words[index * Isa::width / block_width]), lane_(index * Isa::width % block_width) {}

    [[nodiscard, gnu::always_inline]] Vector get(std::size_t element) const {
      Vector value;
      std::memcpy(&value, &rows_[element][lane_], sizeof value);
      return value;
    }
    [[gnu::always_inline]] void set(std::size_t element, Vector value) const {
      std::memcpy(&rows_[element][lane_], &value, sizeof value);
    }

   private:
    std::uint64_t (*rows_)[block_width];
    std::size_t lane_;
  };

  [[gnu::always_inline]] static Vector everywhere(std::uint64_t word) { return Vector{} + word; }

  /// Half of them.
  static void run_full_rounds(const Group group, const std::uint64_t* constants) {
    for (std::size_t round = 0; round < full_rounds / 2; ++round) {
      // A step at a time for all elements, since one element's steps each wait for the last.
      Vector bases[state_size];
      Vector squares[state_size];
      for (std::size_t i = 0; i < state_size; ++i) {
        bases[i] = Field::add(group.get(i), everywhere(constants[round * state_size + i]));
        squares[i] = Field::multiply(bases[i], bases[i]);
      }
      for (std::size_t i = 0; i < state_size; ++i) {
        bases[i] = Field::multiply(bases[i], squares[i]);
        squares[i] = Field::multiply(squares[i], squares[i]);
      }
      for (std::size_t i = 0; i < state_size; ++i) group.set(i, Field::multiply(bases[i], squares[i]));
      mix(group);
    }
  }

  /// The external matrix: (2 3 1 1) and its rotations on each four, and then the sum of the fours onto each.
  static void mix(const Group group) {
    Sum mixed[state_size];
    Sum columns[4]{};
#pragma GCC unroll 4
    for (std::size_t start = 0; start < state_size; start += 4) {
      const auto element = [&](std::size_t i) { return Sum::of(group.get(start + i % 4)); };
      const Sum all = element(0) + element(1) + element(2) + element(3);
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) {
        mixed[start + i] = all + element(i) + element(i + 1) + element(i + 1);
        columns[i] = columns[i] + mixed[start + i];
      }
    }
#pragma GCC unroll 16
    for (std::size_t i = 0; i < state_size; ++i) group.set(i, (mixed[i] + columns[i % 4]).reduce());
  }

  static void mix_by_diagonal(const Group group) {
    Sum all{};
#pragma GCC unroll 16
    for (std::size_t i = 0; i < state_size; ++i) all = all + Sum::of(group.get(i));
    const Vector sum = all.reduce();
    for (std::size_t i = 0; i < state_size; ++i)
      group.set(i, Field::multiply_add(group.get(i), everywhere(diagonal[i]), sum));
  }

  /// Montgomery's trick. A zero would wipe out the product, so it takes part as a one and is put back after.
  static void invert_first_elements(States& states, std::size_t groups, std::uint64_t constant) {
    const Vector zero{};
    const Vector one = everywhere(1);
    Vector earlier[max_states / Isa::width];
    Vector product = one;
    for (std::size_t index = 0; index < groups; ++index) {
      const Group group(states, index);
      const Vector value = Field::canonical(Field::add(group.get(0), everywhere(constant)));
      group.set(0, value);
      earlier[index] = value == zero ? zero : product;
      product = Field::multiply(product, value == zero ? one : value);
    }
    std::uint64_t lanes[Isa::width];
    std::memcpy(lanes, &product, sizeof product);
    invert_words(lanes, Isa::width);
    std::memcpy(&product, lanes, sizeof product);
    for (std::size_t index = groups; index-- > 0;) {
      const Group group(states, index);
      const Vector value = group.get(0);
      group.set(0, Field::multiply(product, earlier[index]));
      product = Field::multiply(product, value == zero ? one : value);
    }
  }
};

}  // namespace bbg::hemera
