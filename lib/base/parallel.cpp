#include "bbg/base/parallel.h"

#include <atomic>

namespace bbg {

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
