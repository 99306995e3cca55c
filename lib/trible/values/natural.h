// Natural numbers of any size, with only the arithmetic that converting between bases needs.
#pragma once

#include "bbg/trible/trible.h"

namespace bbg {

class Natural {
 public:
  explicit Natural(std::uint64_t number = 0) { multiply_add(1, number); }

  [[nodiscard]] static Natural from_big_endian(const Value& value);
  /// `base` is 10 or 16. Returns nullopt if `digits` is empty or has any other character.
  [[nodiscard]] static std::optional<Natural> from_digits(std::string_view digits, unsigned base);

  /// Returns nullopt if the number needs more than 256 bits.
  [[nodiscard]] std::optional<Value> to_big_endian() const;
  [[nodiscard]] std::string to_decimal() const;

  [[nodiscard]] bool is_zero() const { return limbs_.empty(); }
  [[nodiscard]] bool is_odd() const { return !is_zero() && limbs_.front() % 2 == 1; }
  [[nodiscard]] std::size_t bit_width() const;
  /// `index` counts from the lowest, and must be below the width.
  [[nodiscard]] bool bit(std::size_t index) const { return (limbs_[index / 64] >> index % 64 & 1) != 0; }

  void multiply_add(std::uint64_t factor, std::uint64_t addend);
  void multiply_by_power_of_ten(std::size_t exponent);
  void shift_left(std::size_t bits);
  /// Does nothing and returns false if `other` is larger.
  bool try_subtract(const Natural& other);

 private:
  /// Returns the remainder.
  std::uint64_t divide(std::uint64_t divisor);
  void trim();

  std::vector<std::uint64_t> limbs_;  ///< Least significant first, and the last is not zero.
};

}  // namespace bbg
