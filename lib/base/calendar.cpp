// The C library's functions for dates read the machine's time zone, even for UTC, so the core avoids them.
#include "bbg/base/calendar.h"

#include <chrono>

#include "bbg/base/concat.h"
#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::uint64_t seconds_in_day = 86'400;

struct CalendarDate {
  std::uint64_t year;
  unsigned month;
  unsigned day;
};

CalendarDate date_of(UnixTime time) {
  // The calendar repeats every 400 years, and <chrono> has no years past 32767.
  constexpr std::uint64_t days_in_400_years = 146'097;
  const std::uint64_t days = time / seconds_in_day;
  const std::chrono::year_month_day date =
      std::chrono::sys_days(std::chrono::days(static_cast<int>(days % days_in_400_years)));
  return {static_cast<std::uint64_t>(int{date.year()}) + days / days_in_400_years * 400,
          unsigned{date.month()}, unsigned{date.day()}};
}

std::string two_digits(std::uint64_t number) {
  return concat(number / 10, number % 10);
}

}  // namespace

std::uint64_t year_of(UnixTime time) {
  return date_of(time).year;
}

std::string format_time(UnixTime time) {
  const auto [year, month, day] = date_of(time);
  return concat(year, '-', two_digits(month), '-', two_digits(day), 'T', two_digits(time / 3600 % 24), ':',
                two_digits(time / 60 % 60), ':', two_digits(time % 60), 'Z');
}

std::optional<UnixTime> parse_time(std::string_view text) {
  std::string full(text);
  if (full.find('T') == std::string::npos) full += "T00:00:00Z";
  if (full.size() != std::string_view("1970-01-01T00:00:00Z").size()) return std::nullopt;
  const auto field = [&](std::size_t start, std::size_t digits) {
    return static_cast<int>(parse_unsigned(full.substr(start, digits)).value_or(0));
  };
  const std::chrono::year_month_day date = std::chrono::year(field(0, 4)) / field(5, 2) / field(8, 2);
  if (!date.ok()) return std::nullopt;
  const std::int64_t seconds = std::chrono::seconds(std::chrono::sys_days(date).time_since_epoch()).count() +
                               field(11, 2) * 3600 + field(14, 2) * 60 + field(17, 2);
  // Formatting it again refuses other characters, and times such as 24:00:00.
  if (seconds < 0 || format_time(static_cast<UnixTime>(seconds)) != full) return std::nullopt;
  return static_cast<UnixTime>(seconds);
}

}  // namespace bbg
