#include "bbg/state/time_unit.h"

#include "bbg/base/error.h"
#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::uint64_t hour = 3600;
constexpr std::uint64_t day = 24 * hour;
constexpr std::uint64_t monday_to_epoch = 3 * day;  // 1970 began on a Thursday.
constexpr std::uint64_t mean_moon = 2'551'443;      // 29.53059 days.
constexpr UnixTime first_new_moon = 592'500;        // 1970-01-07T20:35:00Z.

}  // namespace

TimeUnit time_unit_named(std::string_view name) {
  for (std::size_t i = 0; i < time_unit_names.size(); ++i) {
    if (time_unit_names.at(i) == name || time_unit_names.at(i) == concat(name, 's'))
      return static_cast<TimeUnit>(i);
  }
  fail(ErrorKind::invalid_input, quote(name), " is not a unit; use one of: ", join(time_unit_names, ", "));
}

std::uint64_t time_index(TimeUnit unit, std::uint64_t t, UnixTime clock) {
  switch (unit) {
    case TimeUnit::steps:
      return t;
    case TimeUnit::seconds:
      return clock;
    case TimeUnit::hours:
      return clock / hour;
    case TimeUnit::days:
      return clock / day;
    case TimeUnit::weeks:
      return (clock + monday_to_epoch) / (7 * day);
    case TimeUnit::moons:
      return (clock + mean_moon - first_new_moon) / mean_moon;
    case TimeUnit::years:
      break;
  }
  return year_of(clock);
}

std::array<std::byte, 9> time_key(TimeUnit unit, std::uint64_t index) {
  std::array<std::byte, 9> key{static_cast<std::byte>(unit)};
  store_big_endian(index, &key[1]);
  return key;
}

std::uint64_t time_index_of(ByteView key) {
  return load_big_endian(&key[1]);
}

}  // namespace bbg
