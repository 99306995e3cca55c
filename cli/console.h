// Results go to standard output. Progress, remarks, warnings and errors go to standard error.
#pragma once

#include <chrono>
#include <mutex>

#include "bbg/base/bytes.h"
#include "bbg/base/concat.h"
#include "bbg/base/progress.h"
#include "bbg/base/text_output.h"

namespace bbg::cli {

class Console final : public Reporter {
 public:
  Console();

  /// Silences progress, remarks and warnings.
  void set_quiet() { quiet_ = true; }
  [[nodiscard]] bool is_quiet() const { return quiet_; }
  [[nodiscard]] bool output_is_terminal() const { return output_is_terminal_; }

  /// A file or a pipe gets exactly these bytes. A terminal gets escapes for any that could drive it.
  void write(std::string_view bytes);
  /// Calls `write`.
  [[nodiscard]] TextOutput output() {
    return [this](std::string_view text) { write(text); };
  }

  template <class... Parts>
  void line(const Parts&... parts) {
    write(concat(parts..., '\n'));
  }

  /// Throws `io` if any output could not be written.
  void flush();

  void progress(std::string_view activity, std::uint64_t done, std::uint64_t total) override;
  void warn(std::string_view message) override;
  void remark(std::string_view message);
  void error(std::string_view message);

 private:
  using Clock = std::chrono::steady_clock;

  void say(std::string_view label, std::string_view colour, std::string_view message);
  void clear_progress();

  bool quiet_ = false;
  bool output_is_terminal_;
  bool errors_are_terminal_;
  bool coloured_;

  std::mutex mutex_;
  Clock::time_point next_progress_;
  bool progress_shown_ = false;
  std::string unfinished_;  ///< For a terminal: the start of a character or line end that a write was cut in.
};

}  // namespace bbg::cli
