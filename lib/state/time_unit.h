// The seven namespaces of the `time` tree. Each numbers its own units.
#pragma once

#include "bbg/base/bytes.h"
#include "bbg/base/calendar.h"

namespace bbg {

enum class TimeUnit : std::uint8_t { steps, seconds, hours, days, weeks, moons, years };

/// Indexed by TimeUnit.
inline constexpr std::array<std::string_view, 7> time_unit_names{"steps", "seconds", "hours", "days",
                                                                 "weeks", "moons",   "years"};

/// The unit with this name, in the plural or the singular. Throws `invalid_input`.
[[nodiscard]] TimeUnit time_unit_named(std::string_view name);

/// Which `unit` a commit with this `t` and `clock` falls in.
[[nodiscard]] std::uint64_t time_index(TimeUnit unit, std::uint64_t t, UnixTime clock);

[[nodiscard]] std::array<std::byte, 9> time_key(TimeUnit unit, std::uint64_t index);
[[nodiscard]] std::uint64_t time_index_of(ByteView key);

}  // namespace bbg
