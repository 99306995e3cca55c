// Checking, reading and safely showing text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bbg {

/// The length of the UTF-8 character at the start of `text`, or 0 if there is no valid one.
[[nodiscard]] std::size_t utf8_character_size(std::string_view text);

/// The length of the longest valid UTF-8 prefix of `text`.
[[nodiscard]] std::size_t valid_utf8_size(std::string_view text);

[[nodiscard]] inline bool is_utf8(std::string_view text) {
  return valid_utf8_size(text) == text.size();
}

/// `text` with control characters and invalid bytes spelled as escapes, so that it stays on one line
/// and cannot drive a terminal.
[[nodiscard]] std::string printable(std::string_view text);

/// A short, printable `text` in single quotes, for messages.
[[nodiscard]] std::string quote(std::string_view text);

/// `text` without leading and trailing spaces, tabs and line ends.
[[nodiscard]] std::string_view trim(std::string_view text);

[[nodiscard]] std::string ascii_lower(std::string_view text);

/// The value of a string of decimal digits, if it is one and fits.
[[nodiscard]] std::optional<std::uint64_t> parse_unsigned(std::string_view digits);

/// Whether `text` is a number by the grammar of JSON.
[[nodiscard]] bool is_json_number(std::string_view text);

/// Whether `name` is safe as a file name: up to 64 letters, digits and . _ - @, not starting with . or -.
[[nodiscard]] bool is_plain_name(std::string_view name);

/// The lines of `text`, without their ends.
[[nodiscard]] std::vector<std::string_view> lines_of(std::string_view text);

/// A count with its noun: "1 link", "2 links".
[[nodiscard]] std::string counted(std::uint64_t count, std::string_view noun);

/// The strings in `parts` with `separator` between them.
template <class Strings>
[[nodiscard]] std::string join(const Strings& parts, std::string_view separator) {
  std::string text;
  std::string_view before;
  for (const auto& part : parts) {
    text.append(before).append(part);
    before = separator;
  }
  return text;
}

}  // namespace bbg
