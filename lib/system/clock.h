// The current time, from the system or fixed so that a run can be reproduced.
#pragma once

#include "bbg/base/calendar.h"

namespace bbg {

class Clock {
 public:
  /// The system's clock.
  Clock() = default;
  /// A clock that stands still, for reproducible roots.
  explicit Clock(UnixTime fixed) : fixed_(fixed) {}

  /// Stands still if SOURCE_DATE_EPOCH is set. Throws `invalid_input` if that is not a time.
  [[nodiscard]] static Clock from_environment();

  [[nodiscard]] bool is_fixed() const { return fixed_.has_value(); }
  [[nodiscard]] std::uint64_t unix_ms() const;
  [[nodiscard]] UnixTime now() const { return unix_ms() / 1000; }

 private:
  std::optional<UnixTime> fixed_;
};

}  // namespace bbg
