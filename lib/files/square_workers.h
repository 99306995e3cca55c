// Work on the squares of a file, a few at a time.
#pragma once

#include <atomic>

#include "bbg/base/parallel.h"
#include "bbg/shares/share_square.h"

namespace bbg {

/// Runs up to four threads, each calling `step` with a Square of its own until `step` returns false or any
/// thread throws.
inline void work_on_squares(const HashSuite& suite, unsigned threads,
                            const std::function<bool(Square&)>& step) {
  // Each thread holds a square, so this bounds memory. More threads would only wait for the disk.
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
