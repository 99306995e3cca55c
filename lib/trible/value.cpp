#include "bbg/trible/value.h"

#include <algorithm>

#include "bbg/base/error.h"
#include "bbg/base/text.h"

namespace bbg {
namespace {

__extension__ using Nanoseconds = __int128;
using Bound = std::array<std::byte, sizeof(Nanoseconds)>;

constexpr Nanoseconds per_second = 1'000'000'000;
// From 1900 TAI to 1970 UTC, with the 37 leap seconds that have held since 2017.
constexpr Nanoseconds unix_epoch = 2'208'988'800 + 37;

void expect_zeros(ByteView bytes, std::string_view what) {
  if (std::ranges::any_of(bytes, [](std::byte byte) { return byte != std::byte{0}; })) {
    fail(ErrorKind::malformed, "a value is not ", what);
  }
}

Bound lower_bound_of(const Value& value) {
  Bound bound;
  std::copy_n(value.data(), bound.size(), bound.begin());
  return bound;
}

UnixTime to_unix_time(const Bound& little_endian) {
  const Nanoseconds seconds = std::bit_cast<Nanoseconds>(little_endian) / per_second - unix_epoch;
  if (seconds < 0 || seconds > max_unix_time)
    fail(ErrorKind::malformed, "a time is not between 1970 and 9999");
  return static_cast<UnixTime>(seconds);
}

}  // namespace

Value id_value(const Id& id) {
  Value value;
  std::ranges::copy(id.bytes, value.data() + Id::size());
  return value;
}

Id read_id_value(const Value& value) {
  expect_zeros(ByteView(value).first(Id::size()), "an id");
  return Id::load(value.data() + Id::size());
}

Value number_value(std::uint64_t number) {
  Value value;
  store_big_endian(number, value.data() + 24);
  return value;
}

std::uint64_t read_number_value(const Value& value) {
  expect_zeros(ByteView(value).first(24), "a 64-bit number");
  return load_big_endian(value.data() + 24);
}

std::string read_short_string(const Value& value) {
  const std::string_view text = as_text(value).substr(0, as_text(value).find('\0'));
  expect_zeros(ByteView(value).subspan(text.size()), "a short string");
  if (!is_utf8(text)) fail(ErrorKind::malformed, "a short string is not UTF-8");
  return std::string(text);
}

Value time_value(UnixTime time) {
  auto bound = std::bit_cast<Bound>((time + unix_epoch) * per_second);
  std::ranges::reverse(bound);
  bound.front() ^= std::byte{0x80};
  return std::bit_cast<Value>(std::array{bound, bound});
}

UnixTime read_time_value(const Value& value) {
  Bound bound = lower_bound_of(value);
  bound.front() ^= std::byte{0x80};
  std::ranges::reverse(bound);
  return to_unix_time(bound);
}

UnixTime read_legacy_time_value(const Value& value) {
  return to_unix_time(lower_bound_of(value));
}

}  // namespace bbg
