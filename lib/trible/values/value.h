// C++ types as values, each under the schema that tribles picks for it by default.
#pragma once

#include "bbg/base/calendar.h"
#include "bbg/base/int128.h"
#include "bbg/crypto/signature.h"
#include "bbg/trible/blob.h"
#include "bbg/trible/values/schema_id.h"

namespace bbg {

struct Ratio {
  Int128 numerator = 0;
  Int128 denominator = 1;

  bool operator==(const Ratio&) const = default;
};

/// Nanoseconds since 1900 TAI, both ends included.
struct TaiInterval {
  Int128 lower = 0;
  Int128 upper = 0;

  bool operator==(const TaiInterval&) const = default;
};

/// Converts a T to and from a Value; specialise it for a type of your own. `encode` and `decode` return
/// nullopt for what does not fit.
template <class T>
struct ValueCodec;

template <>
struct ValueCodec<Id> {
  static constexpr Id schema = schema_id::gen_id;
  static constexpr std::string_view description = "an id";
  static std::optional<Value> encode(const Id& id);
  static std::optional<Id> decode(const Value& value);
};

template <>
struct ValueCodec<std::string> {
  static constexpr Id schema = schema_id::short_string;
  static constexpr std::string_view description = "a short string (at most 32 bytes of UTF-8, without NUL)";
  static std::optional<Value> encode(std::string_view text);
  static std::optional<std::string> decode(const Value& value);
};

template <>
struct ValueCodec<bool> {
  static constexpr Id schema = schema_id::boolean;
  static constexpr std::string_view description = "a boolean";
  static std::optional<Value> encode(bool truth);
  static std::optional<bool> decode(const Value& value);
};

template <>
struct ValueCodec<Int128> {
  static constexpr Id schema = schema_id::i256_be;
  static constexpr std::string_view description = "a 128-bit number";
  static std::optional<Value> encode(Int128 number);
  static std::optional<Int128> decode(const Value& value);
};

template <class Integer>
requires(std::integral<Integer> && sizeof(Integer) <= 8) struct ValueCodec<Integer> {
  static constexpr Id schema = std::is_signed_v<Integer> ? schema_id::i256_be : schema_id::u256_be;
  static constexpr std::string_view description = "a number in the expected range";
  static std::optional<Value> encode(Integer number) { return ValueCodec<Int128>::encode(number); }
  static std::optional<Integer> decode(const Value& value) {
    const std::optional<Int128> wide = ValueCodec<Int128>::decode(value);
    if (!wide || static_cast<Integer>(*wide) != *wide) return std::nullopt;
    return static_cast<Integer>(*wide);
  }
};

template <>
struct ValueCodec<double> {
  static constexpr Id schema = schema_id::f64;
  static constexpr std::string_view description = "a 64-bit float";
  static std::optional<Value> encode(double number);
  static std::optional<double> decode(const Value& value);
};

template <>
struct ValueCodec<Ratio> {
  static constexpr Id schema = schema_id::r256_le;
  static constexpr std::string_view description = "a ratio with a positive denominator";
  /// Reduces it to lowest terms.
  static std::optional<Value> encode(const Ratio& ratio);
  static std::optional<Ratio> decode(const Value& value);
};

template <>
struct ValueCodec<TaiInterval> {
  static constexpr Id schema = schema_id::ns_tai_interval;
  static constexpr std::string_view description = "an interval with its ends in order";
  static std::optional<Value> encode(const TaiInterval& interval);
  static std::optional<TaiInterval> decode(const Value& value);
};

template <>
struct ValueCodec<PublicKey> {
  static constexpr Id schema = schema_id::ed25519_public_key;
  static constexpr std::string_view description = "an Ed25519 public key";
  static std::optional<Value> encode(const PublicKey& key);
  static std::optional<PublicKey> decode(const Value& value);
};

/// Throws `invalid_input` if `item` does not fit its schema.
template <class T>
[[nodiscard]] Value to_value(const T& item) {
  const std::optional<Value> value = ValueCodec<T>::encode(item);
  if (!value) fail(ErrorKind::invalid_input, "a value is not ", ValueCodec<T>::description);
  return *value;
}

/// Throws `malformed` unless `value` is valid and fits a T.
template <class T>
[[nodiscard]] T from_value(const Value& value) {
  std::optional<T> item = ValueCodec<T>::decode(value);
  if (!item) fail(ErrorKind::malformed, "a value is not ", ValueCodec<T>::description);
  return std::move(*item);
}

/// Reverses the bytes, which converts between the big- and little-endian schemas of U256, I256 and F256.
[[nodiscard]] Value reversed(const Value& value);
/// Reverses each 16-byte half, which converts between the big- and little-endian schemas of R256.
[[nodiscard]] Value halves_reversed(const Value& value);

// The values that commits and branches use. Each `read_` function throws `malformed` for an invalid value.

/// GenId: 16 zeros, then the id.
[[nodiscard]] Value id_value(const Id& id);
[[nodiscard]] Id read_id_value(const Value& value);

/// U256BE, within 64 bits.
[[nodiscard]] Value number_value(std::uint64_t number);
[[nodiscard]] std::uint64_t read_number_value(const Value& value);

/// ShortString: UTF-8, filled with zeros.
[[nodiscard]] std::string read_short_string(const Value& value);

/// NsTAIInterval with equal ends.
[[nodiscard]] Value time_value(UnixTime time);
/// The second in which an NsTAIInterval starts.
[[nodiscard]] UnixTime read_time_value(const Value& value);
/// Like `read_time_value`, for the little-endian intervals of older piles.
[[nodiscard]] UnixTime read_legacy_time_value(const Value& value);

}  // namespace bbg
