// The cubic extension of Goldilocks by a root X of X^3 = 2. Challenges are drawn from its 2^192 elements.
#pragma once

#include <array>

#include "bbg/crypto/goldilocks.h"

namespace bbg {

struct Cubic {
  std::array<Goldilocks, 3> limbs;  ///< The coefficients of 1, X and X^2.

  Cubic() = default;
  Cubic(Goldilocks constant) : limbs{constant} {}  // NOLINT(google-explicit-constructor): it is a subfield
  Cubic(Goldilocks first, Goldilocks second, Goldilocks third) : limbs{first, second, third} {}

  [[nodiscard]] static Cubic one() { return Goldilocks(1); }
  [[nodiscard]] bool is_base() const { return (limbs[1].value() | limbs[2].value()) == 0; }

  friend Cubic operator+(const Cubic& a, const Cubic& b) {
    return {a.limbs[0] + b.limbs[0], a.limbs[1] + b.limbs[1], a.limbs[2] + b.limbs[2]};
  }
  friend Cubic operator-(const Cubic& a, const Cubic& b) {
    return {a.limbs[0] - b.limbs[0], a.limbs[1] - b.limbs[1], a.limbs[2] - b.limbs[2]};
  }
  friend Cubic operator*(const Cubic& a, Goldilocks b) {
    return {a.limbs[0] * b, a.limbs[1] * b, a.limbs[2] * b};
  }
  friend Cubic operator*(const Cubic& a, const Cubic& b) {
    const auto& [b0, b1, b2] = b.limbs;
    const Goldilocks twice_b1 = b1 + b1;
    const Goldilocks twice_b2 = b2 + b2;
    return {dot(a.limbs, {b0, twice_b2, twice_b1}), dot(a.limbs, {b1, b0, twice_b2}),
            dot(a.limbs, {b2, b1, b0})};
  }
  Cubic& operator+=(const Cubic& other) { return *this = *this + other; }
  bool operator==(const Cubic&) const = default;

  /// The multiplicative inverse, or zero for zero. An element times its adjugate is its norm, which lies in
  /// the base field.
  [[nodiscard]] Cubic inverse() const {
    const auto& [a, b, c] = limbs;
    const Cubic adjugate{a * a - (b + b) * c, (c + c) * c - a * b, b * b - a * c};
    return adjugate * (*this * adjugate).limbs[0].inverse();
  }

 private:
  /// Reduces once for all three products. 2^64 stands for 2^32 - 1, so the sum stays below 2^99.
  [[gnu::always_inline]] static Goldilocks dot(const std::array<Goldilocks, 3>& a,
                                               const std::array<Goldilocks, 3>& b) {
    __extension__ using Wide = unsigned __int128;
    const Wide first = Wide{a[0].value()} * b[0].value();
    const Wide second = Wide{a[1].value()} * b[1].value();
    const Wide third = Wide{a[2].value()} * b[2].value();
    const auto low = [](Wide product) { return Wide{static_cast<std::uint64_t>(product)}; };
    const Wide high = (first >> 64) + (second >> 64) + (third >> 64);
    const Wide sum = low(first) + low(second) + low(third) + (high << 32) - high;
    return Goldilocks::of_words(static_cast<std::uint64_t>(sum), static_cast<std::uint64_t>(sum >> 64));
  }
};

}  // namespace bbg
