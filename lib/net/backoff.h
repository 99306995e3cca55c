#pragma once

#include <chrono>

namespace bbg {

/// Pauses between a bounded number of attempts. They double up to `longest`, and are partly random so that
/// rivals drift apart.
class Backoff {
 public:
  using Duration = std::chrono::milliseconds;

  Backoff(unsigned retries, Duration first, Duration longest)
      : retries_left_(retries), next_(first), longest_(longest) {}

  /// For a compare-and-set that lost to another writer.
  [[nodiscard]] static Backoff for_contention() { return {64, Duration(2), Duration(250)}; }

  /// Sleeps and returns true, unless the retries are used up.
  [[nodiscard]] bool wait(Duration at_least = {});

 private:
  unsigned retries_left_;
  Duration next_;
  Duration longest_;
};

}  // namespace bbg
