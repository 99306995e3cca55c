#include "bbg/trible/values/value.h"

#include <sodium.h>

#include <algorithm>

#include "bbg/base/error.h"
#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::size_t half = Value::size() / 2;
constexpr Int128 per_second = 1'000'000'000;
// From 1900 TAI to 1970 UTC, with the 37 leap seconds that have held since 2017.
constexpr Int128 unix_epoch = 2'208'988'800 + 37;

bool is_zero(ByteView bytes) {
  return std::ranges::all_of(bytes, [](std::byte byte) { return byte == std::byte{0}; });
}

Int128 common_divisor(const Ratio& ratio) {
  Uint128 a = magnitude(ratio.numerator);
  for (Uint128 b = magnitude(ratio.denominator); b != 0;) a = std::exchange(b, a % b);
  return static_cast<Int128>(a);
}

/// With their signs flipped, big-endian bounds order as their bytes do.
Value signs_flipped(Value value) {
  value.bytes[0] ^= std::byte{0x80};
  value.bytes[half] ^= std::byte{0x80};
  return value;
}

bool is_curve_point(const PublicKey& key) {
  // Addition fails only if a point cannot be decompressed; libsodium's own test asks for more.
  const auto* point = reinterpret_cast<const unsigned char*>(key.data());
  std::array<unsigned char, PublicKey::size()> sum{};
  return ::crypto_core_ed25519_add(sum.data(), point, point) == 0;
}

UnixTime start_of(const TaiInterval& interval) {
  const Int128 seconds = interval.lower / per_second - unix_epoch;
  if (seconds < 0 || seconds > max_unix_time)
    fail(ErrorKind::malformed, "a time is not between 1970 and 9999");
  return static_cast<UnixTime>(seconds);
}

}  // namespace

std::optional<Value> ValueCodec<Id>::encode(const Id& id) {
  return id == Id() ? std::nullopt : std::optional(id_value(id));
}

std::optional<Id> ValueCodec<Id>::decode(const Value& value) {
  const auto [padding, id] = std::bit_cast<std::array<Id, 2>>(value);
  return padding == Id() && id != Id() ? std::optional(id) : std::nullopt;
}

std::optional<Value> ValueCodec<std::string>::encode(std::string_view text) {
  if (text.size() > Value::size() || text.find('\0') != std::string_view::npos || !is_utf8(text)) {
    return std::nullopt;
  }
  Value value;
  std::ranges::copy(as_bytes(text), value.data());
  return value;
}

std::optional<std::string> ValueCodec<std::string>::decode(const Value& value) {
  const std::string_view text = as_text(value).substr(0, as_text(value).find('\0'));
  if (!is_zero(ByteView(value).subspan(text.size())) || !is_utf8(text)) return std::nullopt;
  return std::string(text);
}

std::optional<Value> ValueCodec<bool>::encode(bool truth) {
  Value value;
  if (truth) value.bytes.fill(std::byte{0xff});
  return value;
}

std::optional<bool> ValueCodec<bool>::decode(const Value& value) {
  const bool truth = value != Value();
  return encode(truth) == value ? std::optional(truth) : std::nullopt;
}

std::optional<Value> ValueCodec<Int128>::encode(Int128 number) {
  return reversed(std::bit_cast<Value>(std::array<Int128, 2>{number, number >> 127}));
}

std::optional<Int128> ValueCodec<Int128>::decode(const Value& value) {
  const auto [low, high] = std::bit_cast<std::array<Int128, 2>>(reversed(value));
  return high == low >> 127 ? std::optional(low) : std::nullopt;
}

std::optional<Value> ValueCodec<double>::encode(double number) {
  return std::bit_cast<Value>(std::array<double, 4>{number});
}

std::optional<double> ValueCodec<double>::decode(const Value& value) {
  if (!is_zero(ByteView(value).subspan(sizeof(double)))) return std::nullopt;
  return std::bit_cast<std::array<double, 4>>(value).front();
}

std::optional<Value> ValueCodec<Ratio>::encode(const Ratio& ratio) {
  if (ratio.denominator <= 0) return std::nullopt;
  const Int128 divisor = common_divisor(ratio);
  return std::bit_cast<Value>(Ratio{ratio.numerator / divisor, ratio.denominator / divisor});
}

std::optional<Ratio> ValueCodec<Ratio>::decode(const Value& value) {
  const auto ratio = std::bit_cast<Ratio>(value);
  return ratio.denominator > 0 && common_divisor(ratio) == 1 ? std::optional(ratio) : std::nullopt;
}

std::optional<Value> ValueCodec<TaiInterval>::encode(const TaiInterval& interval) {
  if (interval.lower > interval.upper) return std::nullopt;
  return signs_flipped(halves_reversed(std::bit_cast<Value>(interval)));
}

std::optional<TaiInterval> ValueCodec<TaiInterval>::decode(const Value& value) {
  const auto interval = std::bit_cast<TaiInterval>(halves_reversed(signs_flipped(value)));
  return interval.lower <= interval.upper ? std::optional(interval) : std::nullopt;
}

std::optional<Value> ValueCodec<PublicKey>::encode(const PublicKey& key) {
  return is_curve_point(key) ? std::optional(key.as<Value>()) : std::nullopt;
}

std::optional<PublicKey> ValueCodec<PublicKey>::decode(const Value& value) {
  const auto key = value.as<PublicKey>();
  return is_curve_point(key) ? std::optional(key) : std::nullopt;
}

Value reversed(const Value& value) {
  Value result;
  std::ranges::reverse_copy(value.bytes, result.data());
  return result;
}

Value halves_reversed(const Value& value) {
  Value result = reversed(value);
  std::ranges::rotate(result.bytes, result.bytes.begin() + half);
  return result;
}

Value id_value(const Id& id) {
  return std::bit_cast<Value>(std::array{Id(), id});
}

Id read_id_value(const Value& value) {
  return from_value<Id>(value);
}

Value number_value(std::uint64_t number) {
  return to_value(number);
}

std::uint64_t read_number_value(const Value& value) {
  return from_value<std::uint64_t>(value);
}

std::string read_short_string(const Value& value) {
  return from_value<std::string>(value);
}

Value time_value(UnixTime time) {
  const Int128 instant = (time + unix_epoch) * per_second;
  return to_value(TaiInterval{instant, instant});
}

UnixTime read_time_value(const Value& value) {
  return start_of(from_value<TaiInterval>(value));
}

UnixTime read_legacy_time_value(const Value& value) {
  return start_of(std::bit_cast<TaiInterval>(value));
}

}  // namespace bbg
