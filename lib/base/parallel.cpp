#include "bbg/base/parallel.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>

namespace bbg {

unsigned available_threads() {
  cpu_set_t allowed;
  if (::sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 1;
  return static_cast<unsigned>(CPU_COUNT(&allowed));
}

void run_tasks(unsigned threads, const std::vector<Task>& tasks) {
  std::vector<std::exception_ptr> failures(tasks.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < tasks.size(); i = next++) {
      try {
        tasks[i]();
      } catch (...) {
        failures[i] = std::current_exception();
      }
    }
  };
  {
    std::vector<std::jthread> workers;
    while (workers.size() + 1 < std::min<std::size_t>(threads, tasks.size())) workers.emplace_back(work);
    work();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

void run_tasks(const Runtime& runtime, std::string_view activity, std::vector<Task> tasks) {
  std::atomic<std::size_t> done = 0;
  runtime.reporter.progress(activity, 0, tasks.size());
  for (Task& task : tasks) {
    task = [&, work = std::move(task)] {
      work();
      runtime.reporter.progress(activity, ++done, tasks.size());
    };
  }
  run_tasks(runtime.threads, tasks);
}

}  // namespace bbg
