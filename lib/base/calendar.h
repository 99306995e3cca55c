// UTC dates, as whole seconds since 1970.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bbg {

using UnixTime = std::uint64_t;

/// The last second of the year 9999. No clock in bbg goes past it.
inline constexpr UnixTime max_unix_time = 253'402'300'799;

[[nodiscard]] std::uint64_t year_of(UnixTime time);

/// Formats a time as in 2026-01-31T09:30:00Z.
[[nodiscard]] std::string format_time(UnixTime time);

/// Reads what format_time writes, or a date alone as its first second.
[[nodiscard]] std::optional<UnixTime> parse_time(std::string_view text);

}  // namespace bbg
