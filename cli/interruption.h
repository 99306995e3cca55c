#pragma once

#include <atomic>
#include <csignal>
#include <tuple>

namespace bbg::cli {

/// While it lasts, the first Ctrl-C only sets a flag, so that the work unwinds and cleans up.
class Interruption {
 public:
  Interruption() {
    ::sigaction(SIGINT, nullptr, &previous_);
    if (previous_.sa_handler == SIG_IGN) return;
    struct sigaction action {};
    action.sa_handler = [](int) { flag = true; };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    ::sigaction(SIGINT, &action, nullptr);
  }
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;

  /// Dying of the signal is what tells a shell to stop its script too.
  ~Interruption() {
    ::sigaction(SIGINT, &previous_, nullptr);
    if (flag) std::ignore = std::raise(SIGINT);
  }

  static inline std::atomic<bool> flag = false;

 private:
  struct sigaction previous_ {};
};

}  // namespace bbg::cli
