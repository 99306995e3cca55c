// Fork and join. Results must never depend on the number of threads.
#pragma once

#include <functional>
#include <vector>

#include "bbg/base/progress.h"

namespace bbg {

using Task = std::function<void()>;

/// The number of processors that this process may run on.
[[nodiscard]] unsigned available_threads();

/// Runs every task on at most `threads` threads, the caller's among them, starting them in order.
/// If any throw, the exception of the earliest task is rethrown once all have ended.
void run_tasks(unsigned threads, const std::vector<Task>& tasks);

/// The same, reporting each finished task as progress in `activity`.
void run_tasks(const Runtime& runtime, std::string_view activity, std::vector<Task> tasks);

}  // namespace bbg
