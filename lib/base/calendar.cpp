#include "bbg/base/calendar.h"

#include <array>
#include <ctime>

namespace bbg {
namespace {

constexpr const char* time_layout = "%Y-%m-%dT%H:%M:%SZ";

std::tm fields_of(UnixTime time) {
  const auto seconds = static_cast<std::time_t>(time);
  std::tm fields{};
  ::gmtime_r(&seconds, &fields);
  return fields;
}

}  // namespace

std::uint64_t year_of(UnixTime time) {
  return static_cast<std::uint64_t>(fields_of(time).tm_year) + 1900;
}

std::string format_time(UnixTime time) {
  const std::tm fields = fields_of(time);
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), time_layout, &fields)};
}

std::optional<UnixTime> parse_time(std::string_view text) {
  std::string full(text);
  if (full.find('T') == std::string::npos) full += "T00:00:00Z";
  std::tm fields{};
  if (::strptime(full.c_str(), time_layout, &fields) == nullptr) return std::nullopt;
  const std::time_t seconds = ::timegm(&fields);
  // Formatting it again refuses trailing text and days such as February 30.
  if (seconds < 0 || format_time(static_cast<UnixTime>(seconds)) != full) return std::nullopt;
  return static_cast<UnixTime>(seconds);
}

}  // namespace bbg
