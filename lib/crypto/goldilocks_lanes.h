// Arithmetic modulo p = 2^64 - 2^32 + 1 on one word or on a vector of them. Internal.
//
// Here any word stands for its remainder, so results are reduced below p only where that matters.
// `Isa` gives a `Vector` type, its `width`, and for real vectors `multiply_low`: the products of the
// lanes' low halves. Kernels pass a type of their own, which keeps the code for one instruction set from
// being linked in for another.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bbg {

inline constexpr std::uint64_t goldilocks_prime = 0xffff'ffff'0000'0001;

struct OneWord {
  using Vector = std::uint64_t;
  static constexpr std::size_t width = 1;
};

template <class Isa>
struct GoldilocksLanes {
  using Vector = typename Isa::Vector;

  /// What 2^64 stands for, and so what a carry is worth. Also the mask of a word's low half.
  static constexpr std::uint64_t carry = 0xffff'ffff;

  /// A sum of up to 2^31 words, with the carries put off until it is reduced.
  struct Sum {
    Vector wrapped;      ///< Modulo 2^64.
    Vector high_halves;  ///< Exact.

    [[gnu::always_inline]] static Sum of(Vector word) { return {word, word >> 32}; }
    [[gnu::always_inline]] Sum operator+(const Sum& other) const {
      return {wrapped + other.wrapped, high_halves + other.high_halves};
    }
    [[nodiscard, gnu::always_inline]] Vector reduce() const {
      const Vector carries = add_if_less(high_halves >> 32, 1, wrapped, high_halves << 32);
      return add(wrapped, (carries << 32) - carries);
    }
  };

  [[gnu::always_inline]] static Vector canonical(Vector a) { return add_if_less(a, carry, a + carry, a); }

  /// `b` must be below p.
  [[gnu::always_inline]] static Vector add(Vector a, Vector b) { return add_if_less(a + b, carry, a + b, b); }

  [[gnu::always_inline]] static Vector multiply(Vector a, Vector b) { return reduce(multiply_wide(a, b)); }

  [[gnu::always_inline]] static Vector multiply_add(Vector a, Vector b, Vector c) {
    const Wide product = multiply_wide(a, b);
    return reduce({product.low + c, add_if_less(product.high, 1, product.low + c, c)});
  }

  struct Wide {
    Vector low;
    Vector high;
  };

  /// 2^96 stands for -1.
  [[gnu::always_inline]] static Vector reduce(const Wide& wide) {
    const Vector top = wide.high >> 32;
    return add(add_if_less(wide.low - top, 0 - carry, wide.low, top),
               (wide.high << 32) - (wide.high & carry));
  }

 private:
  /// Adds `amount` to `value` in the lanes where a < b, without a branch.
  [[gnu::always_inline]] static Vector add_if_less(Vector value, std::uint64_t amount, Vector a, Vector b) {
    if constexpr (Isa::width == 1) {
      return value + (amount & (0 - static_cast<std::uint64_t>(a < b)));
    } else {
      return a < b ? value + amount : value;
    }
  }

  [[gnu::always_inline]] static Wide multiply_wide(Vector a, Vector b) {
    if constexpr (Isa::width == 1) {
      __extension__ const unsigned __int128 product = static_cast<unsigned __int128>(a) * b;
      return {static_cast<std::uint64_t>(product), static_cast<std::uint64_t>(product >> 64)};
    } else {
      const Vector lowest = Isa::multiply_low(a, b);
      const Vector first = Isa::multiply_low(a >> 32, b) + (lowest >> 32);
      const Vector second = Isa::multiply_low(a, b >> 32) + (first & carry);
      return {second << 32 | (lowest & carry),
              Isa::multiply_low(a >> 32, b >> 32) + (first >> 32) + (second >> 32)};
    }
  }
};

inline constexpr std::size_t max_inverted_words = 8;

/// Replaces each lane of a vector by its inverse, at the price of one inversion. None may stand for zero.
void invert_words(std::uint64_t* words, std::size_t count);

}  // namespace bbg
