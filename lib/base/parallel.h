// Runs tasks on several threads and waits for them. Results must never depend on the number of threads.
#pragma once

#include <algorithm>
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

/// Runs the tasks on `runtime`'s threads, and reports each finished one as progress in `activity`.
void run_tasks(const Runtime& runtime, std::string_view activity, std::vector<Task> tasks);

/// Cuts the numbers below `count` into a range for each thread, of at least `least` numbers, and calls
/// `work(first, end)` for each.
template <class Work>
void run_ranges(unsigned threads, std::size_t count, std::size_t least, const Work& work) {
  const std::size_t ranges = std::min<std::size_t>(threads, count / std::max<std::size_t>(least, 1));
  if (ranges < 2) return work(0, count);
  std::vector<Task> tasks;
  tasks.reserve(ranges);
  for (std::size_t i = 0; i < ranges; ++i)
    tasks.emplace_back([&, i] { work(count * i / ranges, count * (i + 1) / ranges); });
  run_tasks(threads, tasks);
}

}  // namespace bbg
