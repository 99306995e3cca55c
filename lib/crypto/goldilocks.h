// The field of integers modulo p = 2^64 - 2^32 + 1.
#pragma once

#include "bbg/crypto/goldilocks_lanes.h"

namespace bbg {

/// Always below p, so equal elements have equal bits. No operation is meant for secrets.
class Goldilocks {
 public:
  Goldilocks() = default;
  /// The remainder of `word`.
  explicit Goldilocks(std::uint64_t word) : value_(Words::canonical(word)) {}

  [[nodiscard]] std::uint64_t value() const { return value_; }

  Goldilocks operator+(Goldilocks other) const { return Goldilocks(Words::add(value_, other.value_)); }
  Goldilocks operator-() const { return Goldilocks(goldilocks_prime - value_); }
  Goldilocks operator-(Goldilocks other) const { return *this + -other; }
  Goldilocks operator*(Goldilocks other) const { return Goldilocks(Words::multiply(value_, other.value_)); }
  bool operator==(const Goldilocks&) const = default;

  /// Zero for zero.
  [[nodiscard]] Goldilocks inverse() const;

 private:
  using Words = GoldilocksLanes<OneWord>;

  std::uint64_t value_ = 0;
};

}  // namespace bbg
