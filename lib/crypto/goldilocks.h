// The field of integers modulo p = 2^64 - 2^32 + 1.
#pragma once

#include <cassert>

#include "bbg/crypto/goldilocks_lanes.h"

namespace bbg {

/// Always below p, so equal elements have equal bits. No operation is meant for secrets.
class Goldilocks {
 public:
  Goldilocks() = default;
  /// The remainder of `word`.
  explicit Goldilocks(std::uint64_t word) : value_(Words::canonical(word)) {}

  /// The remainder of `low` + 2^64 `high`.
  [[nodiscard]] static Goldilocks of_words(std::uint64_t low, std::uint64_t high) {
    return Goldilocks(Words::reduce({low, high}));
  }

  [[nodiscard]] std::uint64_t value() const {
    assert(value_ < goldilocks_prime);
    return value_;
  }

  Goldilocks operator+(Goldilocks other) const { return difference(value_, goldilocks_prime - other.value_); }
  Goldilocks operator-(Goldilocks other) const { return difference(value_, other.value_); }
  Goldilocks operator-() const { return difference(0, value_); }
  Goldilocks operator*(Goldilocks other) const { return Goldilocks(Words::multiply(value_, other.value_)); }
  bool operator==(const Goldilocks&) const = default;

  /// Zero for zero.
  [[nodiscard]] Goldilocks inverse() const;

 private:
  using Words = GoldilocksLanes<OneWord>;

  /// `a` is below p and `b` at most p, so adding p after a borrow is all the reduction that it needs.
  static Goldilocks difference(std::uint64_t a, std::uint64_t b) {
    assert(a < goldilocks_prime && b <= goldilocks_prime);
    Goldilocks result;
    result.value_ = a - b + (goldilocks_prime & (0 - static_cast<std::uint64_t>(a < b)));
    return result;
  }

  std::uint64_t value_ = 0;
};

}  // namespace bbg
