#include "console.h"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "bbg/base/code_point.h"
#include "bbg/base/environment.h"
#include "bbg/base/error.h"
#include "bbg/base/text.h"

namespace bbg::cli {
namespace {

using namespace std::chrono_literals;

constexpr auto progress_delay = 200ms;
constexpr auto progress_interval = 100ms;
constexpr std::string_view erase_line = "\r\x1b[K";

void write_error_stream(std::string_view text) {
  std::ignore = std::fwrite(text.data(), 1, text.size(), stderr);
}

[[noreturn]] void fail_output() {
  fail(ErrorKind::io, "cannot write to standard output: ", std::generic_category().message(errno));
}

void write_output_stream(std::string_view bytes) {
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size()) fail_output();
}

/// Escapes what `printable` does, except tabs and line feeds, in a way that JSON and N-Triples read as the
/// same text.
std::string safe_for_terminal(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const char32_t code = take_code_point(text);
    std::string character;
    append_utf8(character, code);
    if (code == '\t' || code == '\n' || printable(character) == character) {
      safe += character;
    } else {
      append_hex(safe += "\\u", code, 4);
    }
  }
  return safe;
}

}  // namespace

Console::Console()
    : output_is_terminal_(::isatty(STDOUT_FILENO) == 1),
      errors_are_terminal_(::isatty(STDERR_FILENO) == 1 && environment_variable("TERM") != "dumb"),
      coloured_(errors_are_terminal_ && !environment_variable("NO_COLOR")),
      next_progress_(Clock::now() + progress_delay) {}

void Console::write(std::string_view bytes) {
  const std::scoped_lock lock(mutex_);
  clear_progress();
  output_is_terminal_ ? write_output_stream(safe_for_terminal(bytes)) : write_output_stream(bytes);
}

void Console::flush() {
  const std::scoped_lock lock(mutex_);
  clear_progress();
  if (std::fflush(stdout) != 0) fail_output();
}

void Console::progress(std::string_view activity, std::uint64_t done, std::uint64_t total) {
  if (quiet_ || !errors_are_terminal_) return;
  const std::scoped_lock lock(mutex_);
  if (Clock::now() < next_progress_) return;
  next_progress_ = Clock::now() + progress_interval;
  progress_shown_ = true;
  write_error_stream(
      concat(erase_line, printable(activity), ": ", done * 100 / std::max<std::uint64_t>(total, 1), '%'));
}

void Console::warn(std::string_view message) {
  if (!quiet_) say("warning: ", "\x1b[33m", message);
}

void Console::remark(std::string_view message) {
  if (!quiet_) say("", "", message);
}

void Console::error(std::string_view message) {
  say("error: ", "\x1b[31m", message);
}

void Console::say(std::string_view label, std::string_view colour, std::string_view message) {
  const std::scoped_lock lock(mutex_);
  clear_progress();
  const std::string shown =
      coloured_ && !label.empty() ? concat(colour, label, "\x1b[0m") : std::string(label);
  write_error_stream(concat(shown, printable(message), '\n'));
}

void Console::clear_progress() {
  if (std::exchange(progress_shown_, false)) write_error_stream(erase_line);
}

}  // namespace bbg::cli
