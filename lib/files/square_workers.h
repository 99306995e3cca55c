// Work on the squares of a file, a few at a time. Internal.
#pragma once

#include <atomic>

#include "bbg/base/parallel.h"
#include "bbg/shares/share_square.h"

namespace bbg {

/// Has each of some threads call `step` with a Square of its own, until that returns false or any throws.
inline void work_on_squares(const HashSuite& suite, unsigned threads,
                            const std::function<bool(Square&)>& step) {
  // This is what bounds memory, and more would only wait for the disk.
  constexpr unsigned most_threads = 4;
  std::atomic<bool> failed = false;
  const Task work = [&] {
    try {
      Square square(suite);
      while (!failed && step(square)) {
      }
    } catch (...) {
      failed = true;
      throw;
    }
  };
  run_tasks(threads, std::vector(std::min(threads, most_threads), work));
}

}  // namespace bbg
