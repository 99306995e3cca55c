#include "bbg/trible/values/float_text.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "bbg/base/concat.h"
#include "bbg/base/text.h"
#include "bbg/trible/values/natural.h"

namespace bbg {
namespace {

// Exact conversion is quadratic in the digits.
constexpr std::size_t longest_text = 4096;
constexpr std::string_view nan_prefix = "nan:";

/// An interchange format. Its numbers sit big-endian at the start of a Value, where the sign and the
/// exponent are in the first word.
struct Format {
  std::size_t size;
  int exponent_bits;

  [[nodiscard]] std::int64_t fraction_bits() const { return static_cast<int>(size) * 8 - 1 - exponent_bits; }
  [[nodiscard]] std::int64_t bias() const { return (std::int64_t{1} << (exponent_bits - 1)) - 1; }
  [[nodiscard]] std::int64_t special_field() const { return 2 * bias() + 1; }

  [[nodiscard]] std::int64_t exponent_field(const Value& bits) const {
    return static_cast<std::int64_t>(load_big_endian(bits.data()) << 1 >> (64 - exponent_bits));
  }
  [[nodiscard]] Value add_to_exponent(Value bits, std::int64_t amount) const {
    const std::uint64_t addend = static_cast<std::uint64_t>(amount) << (63 - exponent_bits);
    store_big_endian(load_big_endian(bits.data()) + addend, bits.data());
    return bits;
  }
  [[nodiscard]] Value infinity() const { return add_to_exponent({}, special_field()); }
};

constexpr Format binary64{8, 11};
constexpr Format binary256{32, 19};

Value with_sign(Value bits, bool negative) {
  bits.bytes.front() = (bits.bytes.front() & std::byte{0x7f}) | (negative ? std::byte{0x80} : std::byte{0});
  return bits;
}

bool is_nan(const Format& format, const Value& bits) {
  return with_sign(bits, false) > format.infinity();
}

bool take(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

/// Digits without their point, times two (hex) or ten to the `exponent`.
struct Scientific {
  Natural digits;
  std::int64_t exponent;
};

std::optional<Scientific> read_scientific(std::string_view text, bool hex) {
  constexpr std::uint64_t beyond_any_range = 1 << 24;
  std::int64_t exponent = 0;
  if (const std::size_t mark = text.find_first_of(hex ? "pP" : "eE"); mark != std::string_view::npos) {
    std::string_view power = text.substr(mark + 1);
    const bool negative = !take(power, "+") && take(power, "-");
    const std::optional<std::uint64_t> size = parse_unsigned(power);
    if (!size) return std::nullopt;
    exponent = static_cast<std::int64_t>(std::min(*size, beyond_any_range)) * (negative ? -1 : 1);
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<std::int64_t>(digits.size() - point) * (hex ? 4 : 1);
  }
  std::optional<Natural> number = Natural::from_digits(digits, hex ? 16 : 10);
  return number ? std::optional(Scientific{std::move(*number), exponent}) : std::nullopt;
}

struct Rounded {
  Value bits;
  bool exact;
};

/// The number nearest to `top / bottom * 2^scale`, by long division. `top` is not zero.
std::optional<Rounded> round_quotient(const Format& format, Natural top, Natural bottom, std::int64_t scale) {
  const std::int64_t excess = std::int64_t(top.bit_width()) - std::int64_t(bottom.bit_width());
  (excess < 0 ? top : bottom).shift_left(static_cast<std::size_t>(std::abs(excess)));
  std::int64_t exponent = scale + excess;
  if (!Natural(top).try_subtract(bottom)) {
    top.shift_left(1);
    --exponent;
  }
  if (exponent > format.bias()) return std::nullopt;

  const auto next_bit = [&] {
    const bool bit = top.try_subtract(bottom);
    top.shift_left(1);
    return bit;
  };
  const std::int64_t lowest = 1 - format.bias();
  const std::int64_t precision = format.fraction_bits() + 1 - std::max<std::int64_t>(lowest - exponent, 0);
  if (precision < 0) return Rounded{{}, false};
  Natural significand;
  for (std::int64_t i = 0; i < precision; ++i) significand.multiply_add(2, next_bit() ? 1 : 0);
  const bool exact = top.is_zero();
  if (next_bit() && (!top.is_zero() || significand.is_odd())) significand.multiply_add(1, 1);

  // The leading one, and any carry from rounding, count towards the exponent field.
  significand.shift_left(8 * (Value::size() - format.size));
  const Value bits =
      format.add_to_exponent(*significand.to_big_endian(), std::max(exponent, lowest) - lowest);
  return bits == format.infinity() ? std::nullopt : std::optional(Rounded{bits, exact});
}

std::optional<Value> parse_magnitude(const Format& format, std::string_view text) {
  if (text == "inf") return format.infinity();
  const bool hex = take(text, "0x");
  std::optional<Scientific> number = read_scientific(text, hex);
  if (!number) return std::nullopt;
  if (number->digits.is_zero()) return Value();

  Natural bottom(1);
  if (!hex) {
    // Beyond this power of ten, any digits overflow or vanish.
    const std::int64_t limit = (format.bias() + format.fraction_bits()) / 3 + std::int64_t(text.size()) + 1;
    (number->exponent < 0 ? bottom : number->digits)
        .multiply_by_power_of_ten(static_cast<std::size_t>(std::min(std::abs(number->exponent), limit)));
  }
  const auto rounded =
      round_quotient(format, std::move(number->digits), std::move(bottom), hex ? number->exponent : 0);
  return rounded && (rounded->exact || !hex) ? std::optional(rounded->bits) : std::nullopt;
}

std::optional<Value> parse(const Format& format, std::string_view text) {
  if (text.size() > longest_text) return std::nullopt;
  if (take(text, nan_prefix)) {
    Value bits;
    const bool read = from_hex(text, std::span(bits.data(), format.size));
    return read && is_nan(format, bits) ? std::optional(bits) : std::nullopt;
  }
  const bool negative = take(text, "-");
  const std::optional<Value> bits = parse_magnitude(format, text);
  return bits ? std::optional(with_sign(*bits, negative)) : std::nullopt;
}

/// Spells NaNs, infinities and the sign, and leaves the rest to `format_magnitude`.
template <class FormatMagnitude>
std::string spell(const Format& format, const Value& bits, const FormatMagnitude& format_magnitude) {
  if (is_nan(format, bits)) return concat(nan_prefix, to_hex(ByteView(bits).first(format.size)));
  const Value size = with_sign(bits, false);
  return concat(size == bits ? "" : "-", size == format.infinity() ? "inf" : format_magnitude());
}

std::string exponent_text(char mark, std::int64_t exponent) {
  return concat(mark, exponent < 0 ? "" : "+", exponent);
}

std::string shortest_decimal(double size) {
  std::array<char, 32> buffer{};
  char* end =
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), size, std::chars_format::scientific).ptr;
  char* mark = std::find(buffer.data(), end, 'e');
  const int exponent = std::stoi(std::string(mark + 1, end));
  std::string digits(buffer.data(), mark);
  if (exponent < -6 || exponent > 20) return digits + exponent_text('e', exponent);

  std::erase(digits, '.');
  if (exponent < 0) return concat("0.", std::string(static_cast<std::size_t>(-exponent - 1), '0'), digits);
  const std::size_t whole = static_cast<std::size_t>(exponent) + 1;
  return digits.size() > whole ? digits.insert(whole, 1, '.') : digits.append(whole - digits.size(), '0');
}

}  // namespace

std::string format_f64(double number) {
  Value bits;
  store_big_endian(std::bit_cast<std::uint64_t>(number), bits.data());
  return spell(binary64, bits, [&] { return shortest_decimal(std::abs(number)); });
}

std::optional<double> parse_f64(std::string_view text) {
  // The standard library is far faster on ordinary decimals.
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool whole_text = error == std::errc() && end == text.data() + text.size();
  if (whole_text && std::isfinite(number) && text.size() <= longest_text) return number;

  const std::optional<Value> bits = parse(binary64, text);
  return bits ? std::optional(std::bit_cast<double>(load_big_endian(bits->data()))) : std::nullopt;
}

std::string format_f256(const Value& number) {
  return spell(binary256, number, [&] {
    std::string fraction = number.hex().substr(5);  // The sign and the exponent are exactly five digits.
    fraction.erase(fraction.find_last_not_of('0') + 1);
    const std::int64_t field = binary256.exponent_field(number);
    const std::int64_t exponent = std::max<std::int64_t>(field, 1) - binary256.bias();
    return concat(field == 0 ? "0x0" : "0x1", fraction.empty() ? "" : ".", fraction,
                  exponent_text('p', field == 0 && fraction.empty() ? 0 : exponent));
  });
}

std::optional<Value> parse_f256(std::string_view text) {
  return parse(binary256, text);
}

}  // namespace bbg
