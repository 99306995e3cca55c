#include "console.h"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "bbg/base/code_point.h"
#include "bbg/base/error.h"
#include "bbg/base/text.h"
#include "bbg/system/environment.h"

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

/// Escapes what `printable` does, except tabs and line ends, in a way that JSON and N-Triples read as the
/// same text.
std::string safe_for_terminal(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const char32_t code = take_code_point(text);
    std::string character;
    append_utf8(character, code);
    const bool ends_line = code == '\n' || (code == '\r' && text.starts_with('\n'));
    if (code == '\t' || ends_line || printable(character) == character) {
      safe += character;
    } else {
      append_hex(safe += "\\u", code, 4);
    }
  }
  return safe;
}

/// How much of `text` reads the same whatever follows it.
std::size_t finished_size(std::string_view text) {
  constexpr std::size_t longest_character = 4;
  if (text.ends_with('\r')) return text.size() - 1;
  for (std::size_t tail = 1; tail < longest_character && tail <= text.size(); ++tail) {
    const auto size =
        static_cast<std::size_t>(std::countl_one(static_cast<std::uint8_t>(text[text.size() - tail])));
    if (size != 1) return size > tail ? text.size() - tail : text.size();
  }
  return text.size();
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
  if (!output_is_terminal_) return write_output_stream(bytes);
  unfinished_ += bytes;
  const std::size_t size = finished_size(unfinished_);
  write_output_stream(safe_for_terminal(std::string_view(unfinished_).substr(0, size)));
  unfinished_.erase(0, size);
}

void Console::flush() {
  const std::scoped_lock lock(mutex_);
  clear_progress();
  write_output_stream(safe_for_terminal(std::exchange(unfinished_, {})));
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
