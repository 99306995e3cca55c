#include "bbg/ask/budget.h"

#include <algorithm>

#include "bbg/base/error.h"
#include "bbg/base/platform.h"

namespace bbg::ask {

void Budget::check() {
  constexpr std::uint64_t steps_between_checks = 4096;
  const ErrorKind kind = ErrorKind::over_limit;
  if (steps_ > limits_.steps)
    fail(kind, "the query takes more than ", limits_.steps, " steps, which is its limit");
  if (bytes_ > limits_.bytes)
    fail(kind, "the query needs more than ", limits_.bytes >> 20, " MiB of memory, which is its limit");
  if (limits_.is_cancelled != nullptr && *limits_.is_cancelled) fail(kind, "the query was interrupted");
  if (limits_.deadline && platform::has_passed(*limits_.deadline)) fail(kind, "the query ran out of time");
  next_check_ = std::min(steps_ + steps_between_checks, limits_.steps);
}

}  // namespace bbg::ask
