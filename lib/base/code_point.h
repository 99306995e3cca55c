// Single characters: ASCII classes that ignore the locale, and UTF-8.
#pragma once

#include <string>
#include <string_view>

namespace bbg {

[[nodiscard]] constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

[[nodiscard]] constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

[[nodiscard]] constexpr bool is_alphanumeric(char c) {
  return is_letter(c) || is_digit(c);
}

[[nodiscard]] constexpr bool is_control(char32_t code) {
  return code < 0x20 || code == 0x7f;
}

void append_utf8(std::string& text, char32_t code);

/// Appends the lowest `digits` hex digits of `code`, in upper case.
void append_hex(std::string& text, char32_t code, int digits);

/// Removes the first character of `text`, which is not empty. A byte that is not UTF-8 gives U+FFFD.
[[nodiscard]] char32_t take_code_point(std::string_view& text);

}  // namespace bbg
