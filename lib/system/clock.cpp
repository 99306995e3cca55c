#include "bbg/system/clock.h"

#include <chrono>

#include "bbg/base/error.h"
#include "bbg/base/text.h"
#include "bbg/system/environment.h"

namespace bbg {

Clock Clock::from_environment() {
  const std::optional<std::string> setting = environment_variable("SOURCE_DATE_EPOCH");
  if (!setting) return {};
  const std::optional<std::uint64_t> seconds = parse_unsigned(*setting);
  if (!seconds || *seconds > max_unix_time) {
    fail(ErrorKind::invalid_input, "SOURCE_DATE_EPOCH is ", quote(*setting),
         "; set it to seconds since 1970");
  }
  return Clock(*seconds);
}

std::uint64_t Clock::unix_ms() const {
  if (fixed_) return *fixed_ * 1000;
  const auto since_1970 = std::chrono::system_clock::now().time_since_epoch();
  return static_cast<std::uint64_t>(
      std::chrono::duration_cast<std::chrono::milliseconds>(since_1970).count());
}

}  // namespace bbg
