// The inner loops of the number-theoretic transform (ntt.h), for any vector width. Every word is below the
// Goldilocks prime, on input and on output.
#pragma once

#include "bbg/crypto/goldilocks_lanes.h"

namespace bbg::ntt {

/// Symbols as bytes, with `width` and `stride` in words.
struct Words {
  std::byte* first;
  std::size_t count;
  std::size_t width;
  std::size_t stride;
  std::size_t order;  ///< Of the root whose powers are the points. `count` divides it.
};

/// The loops for one instruction set. They take only widths that are multiples of `lanes`.
struct Kernel {
  std::size_t lanes;
  void (*forward)(const Words& words, const std::uint64_t* points);
  /// The last pass of `forward`, for the symbols from `first` to `end` of the lower half.
  void (*join)(const Words& words, const std::uint64_t* points, std::size_t first, std::size_t end);
  /// The inverse of `forward`, without the division by the count.
  void (*backward)(const Words& words, const std::uint64_t* points);
  void (*scale)(const std::byte* from, std::uint64_t factor, std::byte* to, std::size_t width);
};

extern const Kernel avx2_kernel;
extern const Kernel avx512_kernel;

template <class Isa>
class Loops {
 public:
  static constexpr Kernel kernel() { return {Isa::width, forward, join, backward, scale}; }

 private:
  using Lanes = GoldilocksLanes<Isa>;
  using Vector = typename Isa::Vector;

  static void forward(const Words& words, const std::uint64_t* points) {
    for (std::size_t half = 1; half < words.count; half *= 2) forward_pass(words, points, half, 0, half);
  }

  static void join(const Words& words, const std::uint64_t* points, std::size_t first, std::size_t end) {
    forward_pass(words, points, words.count / 2, first, end);
  }

  static void forward_pass(const Words& words, const std::uint64_t* points, std::size_t half,
                           std::size_t first, std::size_t end) {
    pass(words, half, first, end, [&](Vector& a, Vector& b, std::size_t exponent) {
      const Vector turned = exponent == 0 ? b : multiply(b, points[exponent]);
      b = subtract(a, turned);
      a = add(a, turned);
    });
  }

  static void backward(const Words& words, const std::uint64_t* points) {
    for (std::size_t half = words.count / 2; half > 0; half /= 2) {
      pass(words, half, 0, half, [&, order = words.order](Vector& a, Vector& b, std::size_t exponent) {
        const Vector difference = subtract(a, b);
        a = add(a, b);
        b = exponent == 0 ? difference : multiply(difference, points[order - exponent]);
      });
    }
  }

  static void scale(const std::byte* from, std::uint64_t factor, std::byte* to, std::size_t width) {
    for (std::size_t at = 0; at < width * 8; at += sizeof(Vector))
      store(multiply(load(from + at), factor), to + at);
  }

  /// Runs `butterfly` on pairs of symbols that are `half` apart: in each block, those from `first` to `end`.
  template <class Butterfly>
  [[gnu::always_inline]] static void pass(const Words words, std::size_t half, std::size_t first,
                                          std::size_t end, const Butterfly& butterfly) {
    const std::size_t step = words.order / (2 * half);
    for (std::size_t start = 0; start < words.count; start += 2 * half) {
      for (std::size_t i = first; i < end; ++i) {
        std::byte* low = words.first + (start + i) * words.stride * 8;
        std::byte* high = low + half * words.stride * 8;
        for (std::size_t at = 0; at < words.width * 8; at += sizeof(Vector)) {
          Vector a = load(low + at);
          Vector b = load(high + at);
          butterfly(a, b, i * step);
          store(a, low + at);
          store(b, high + at);
        }
      }
    }
  }

  [[gnu::always_inline]] static Vector add(Vector a, Vector b) { return Lanes::canonical(Lanes::add(a, b)); }
  [[gnu::always_inline]] static Vector subtract(Vector a, Vector b) {
    return a - b - (a < b ? Vector{} + Lanes::carry : Vector{});
  }
  [[gnu::always_inline]] static Vector multiply(Vector a, std::uint64_t factor) {
    return Lanes::canonical(Lanes::multiply(a, Vector{} + factor));
  }

  [[gnu::always_inline]] static Vector load(const std::byte* from) {
    Vector vector;
    __builtin_memcpy(&vector, from, sizeof vector);
    return vector;
  }
  [[gnu::always_inline]] static void store(Vector vector, std::byte* to) {
    __builtin_memcpy(to, &vector, sizeof vector);
  }
};

}  // namespace bbg::ntt
