#include "bbg/trible/values/natural.h"

#include <algorithm>
#include <charconv>
#include <ranges>

#include "bbg/base/int128.h"

namespace bbg {
namespace {

// As many digits as fit a limb in either base.
constexpr std::size_t chunk_digits = 15;

constexpr std::uint64_t power(std::uint64_t base, std::size_t exponent) {
  return exponent == 0 ? 1 : base * power(base, exponent - 1);
}

constexpr std::uint64_t decimal_chunk = power(10, chunk_digits);

}  // namespace

Natural Natural::from_big_endian(const Value& value) {
  Natural number;
  number.limbs_ = {load_big_endian(value.data() + 24), load_big_endian(value.data() + 16),
                   load_big_endian(value.data() + 8), load_big_endian(value.data())};
  number.trim();
  return number;
}

std::optional<Natural> Natural::from_digits(std::string_view digits, unsigned base) {
  if (digits.empty()) return std::nullopt;
  Natural number;
  for (std::size_t at = 0; at < digits.size(); at += chunk_digits) {
    const std::string_view chunk = digits.substr(at, chunk_digits);
    const char* end = chunk.data() + chunk.size();
    std::uint64_t addend = 0;
    if (std::from_chars(chunk.data(), end, addend, static_cast<int>(base)).ptr != end) return std::nullopt;
    number.multiply_add(power(base, chunk.size()), addend);
  }
  return number;
}

std::optional<Value> Natural::to_big_endian() const {
  if (limbs_.size() > 4) return std::nullopt;
  Value value;
  for (std::size_t i = 0; i < limbs_.size(); ++i) store_big_endian(limbs_[i], value.data() + 24 - 8 * i);
  return value;
}

std::string Natural::to_decimal() const {
  std::string text;
  for (Natural rest = *this;;) {
    const std::string chunk = std::to_string(rest.divide(decimal_chunk));
    text.insert(0, chunk);
    if (rest.is_zero()) return text;
    text.insert(0, chunk_digits - chunk.size(), '0');
  }
}

std::size_t Natural::bit_width() const {
  return is_zero() ? 0 : 64 * limbs_.size() - static_cast<std::size_t>(std::countl_zero(limbs_.back()));
}

void Natural::multiply_add(std::uint64_t factor, std::uint64_t addend) {
  for (std::uint64_t& limb : limbs_) {
    const Uint128 product = Uint128{limb} * factor + addend;
    limb = static_cast<std::uint64_t>(product);
    addend = static_cast<std::uint64_t>(product >> 64);
  }
  if (addend != 0) limbs_.push_back(addend);
}

void Natural::multiply_by_power_of_ten(std::size_t exponent) {
  for (; exponent > chunk_digits; exponent -= chunk_digits) multiply_add(decimal_chunk, 0);
  multiply_add(power(10, exponent), 0);
}

void Natural::shift_left(std::size_t bits) {
  if (is_zero()) return;
  multiply_add(std::uint64_t{1} << bits % 64, 0);
  limbs_.insert(limbs_.begin(), bits / 64, 0);
}

bool Natural::try_subtract(const Natural& other) {
  const bool smaller = limbs_.size() != other.limbs_.size()
                           ? limbs_.size() < other.limbs_.size()
                           : std::lexicographical_compare(limbs_.rbegin(), limbs_.rend(),
                                                          other.limbs_.rbegin(), other.limbs_.rend());
  if (smaller) return false;
  bool borrow = false;
  for (std::size_t i = 0; i < limbs_.size(); ++i) {
    const Uint128 taken = Uint128{i < other.limbs_.size() ? other.limbs_[i] : 0} + borrow;
    borrow = taken > limbs_[i];
    limbs_[i] -= static_cast<std::uint64_t>(taken);
  }
  trim();
  return true;
}

std::uint64_t Natural::divide(std::uint64_t divisor) {
  std::uint64_t remainder = 0;
  for (std::uint64_t& limb : std::views::reverse(limbs_)) {
    const Uint128 dividend = Uint128{remainder} << 64 | limb;
    limb = static_cast<std::uint64_t>(dividend / divisor);
    remainder = static_cast<std::uint64_t>(dividend % divisor);
  }
  trim();
  return remainder;
}

void Natural::trim() {
  while (!limbs_.empty() && limbs_.back() == 0) limbs_.pop_back();
}

}  // namespace bbg
