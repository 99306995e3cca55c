#include "bbg/trible/values/integer_text.h"

#include <ranges>

#include "bbg/trible/values/natural.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

constexpr std::size_t most_digits = 78;  // Of 2^256.

bool is_negative(const Value& number) {
  return number.bytes.front() >= std::byte{0x80};
}

Value negated(Value number) {
  unsigned carry = 1;
  for (std::byte& byte : std::views::reverse(number.bytes)) {
    carry += static_cast<unsigned>(~byte);
    byte = static_cast<std::byte>(carry);
    carry >>= 8;
  }
  return number;
}

}  // namespace

std::string format_uint256(const Value& number) {
  return Natural::from_big_endian(number).to_decimal();
}

std::optional<Value> parse_uint256(std::string_view text) {
  while (text.size() > 1 && text.front() == '0') text.remove_prefix(1);
  const auto number = text.size() <= most_digits ? Natural::from_digits(text, 10) : std::nullopt;
  return number ? number->to_big_endian() : std::nullopt;
}

std::string format_int256(const Value& number) {
  return is_negative(number) ? concat('-', format_uint256(negated(number))) : format_uint256(number);
}

std::optional<Value> parse_int256(std::string_view text) {
  const bool negative = text.starts_with('-');
  const std::optional<Value> size = parse_uint256(text.substr(negative ? 1 : 0));
  if (!size || *size == Value()) return size;
  const Value number = negative ? negated(*size) : *size;
  return is_negative(number) == negative ? std::optional(number) : std::nullopt;
}

std::string format_int128(Int128 number) {
  return format_int256(to_value(number));
}

std::optional<Int128> parse_int128(std::string_view text) {
  const std::optional<Value> number = parse_int256(text);
  return number ? ValueCodec<Int128>::decode(*number) : std::nullopt;
}

}  // namespace bbg
