// Limits on a query's steps, memory and time, and the Budget that enforces them. A Budget is not thread-safe.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>

namespace bbg::ask {

struct Limits {
  /// A step is about one row or value that is looked at, so the count is the same on every machine.
  std::uint64_t steps = UINT64_MAX;
  std::uint64_t bytes = std::uint64_t{4} << 30;
  std::optional<std::chrono::steady_clock::time_point> deadline;
  const std::atomic<bool>* is_cancelled = nullptr;  ///< Another thread or a signal handler may set it.

  /// A few bytes of proof can ask for endless work, so a verifier always has a bound.
  [[nodiscard]] static Limits for_proofs() { return {std::uint64_t{1} << 28, std::uint64_t{2} << 30}; }
};

/// Counts a query's steps and memory, and stops the query by throwing `over_limit`.
class Budget {
 public:
  explicit Budget(const Limits& limits = {}) : limits_(limits) {}

  void work(std::uint64_t steps) {
    steps_ += steps;
    if (steps_ >= next_check_) check();
  }

  /// Charges memory that stays in use until the query ends.
  void hold(std::uint64_t bytes) {
    bytes_ += bytes;
    if (bytes_ > limits_.bytes) check();
  }

  /// Checks that `bytes` more would fit, for memory that is freed again at once.
  void expect_room(std::uint64_t bytes) {
    hold(bytes);
    bytes_ -= bytes;
  }

  /// Charges the steps of making or reading a value of this size.
  void work_on(std::uint64_t bytes) { work(1 + bytes / 32); }

  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }
  [[nodiscard]] std::uint64_t bytes_left() const { return limits_.bytes - bytes_; }

 private:
  void check();

  Limits limits_;
  std::uint64_t steps_ = 0;
  std::uint64_t bytes_ = 0;
  std::uint64_t next_check_ = 0;
};

}  // namespace bbg::ask
