#include "bbg/ask/syntax/lexer.h"

#include <algorithm>
#include <array>
#include <utility>

#include "bbg/base/code_point.h"
#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

// There is no "<-" or "<~" here, so that `x<-1` is a comparison.
constexpr std::array<std::string_view, 8> long_symbols{":=", "==", "!=", "<=", ">=", "&&", "||", "++"};
constexpr std::size_t max_name_size = 256;
constexpr std::string_view short_symbols = "?[]{}(),;:=<>+-*/%^~!|";

bool is_in_name(char c) {
  return is_alphanumeric(c) || c == '_' || static_cast<unsigned char>(c) >= 0x80;
}

std::size_t number_size(std::string_view text) {
  std::size_t size = 1;
  const auto is_exponent_sign = [&] {
    return (text[size] == '-' || text[size] == '+') && (text[size - 1] | 0x20) == 'e' &&
           !text.starts_with("0x");
  };
  while (size < text.size() && (is_in_name(text[size]) || text[size] == '.' || is_exponent_sign())) ++size;
  return size;
}

Datum number_in(std::string_view written, const Place& place) {
  std::string digits(written);
  std::erase(digits, '_');
  const int base = digits.starts_with("0x")   ? 16
                   : digits.starts_with("0o") ? 8
                   : digits.starts_with("0b") ? 2
                                              : 10;
  if (base == 10 && digits.find_first_of(".eE") != std::string::npos) {
    if (const auto real = parse_all<double>(digits)) return *real;
  } else if (const auto integer = parse_all<std::int64_t>(digits.substr(base == 10 ? 0 : 2), base)) {
    return *integer;
  }
  place.fail(quote(written), " is not a number that fits in 64 bits");
}

/// Reads what follows a backslash.
void unescape(std::string_view& rest, std::string& string, const Place& place) {
  constexpr std::string_view letters = "'\"\\/bfnrt";
  constexpr std::string_view meanings = "'\"\\/\b\f\n\r\t";
  if (const std::size_t found = letters.find(rest.front()); found != std::string_view::npos) {
    string += meanings[found];
    return rest.remove_prefix(1);
  }
  const auto code =
      rest.size() > 4 && rest.front() == 'u' ? parse_all<std::uint16_t>(rest.substr(1, 4), 16) : std::nullopt;
  if (!code || (*code >= 0xd800 && *code < 0xe000))
    place.fail("this string has an escape that is not valid; double quotes take backslashes as they are");
  append_utf8(string, *code);
  rest.remove_prefix(5);
}

/// Removes the string that `rest` starts with.
std::string take_string(std::string_view& rest, const Place& place) {
  const char mark = rest.front();
  std::string string;
  for (rest.remove_prefix(1); !rest.empty();) {
    const char c = rest.front();
    rest.remove_prefix(1);
    if (c == mark) return string;
    if (c == '\\' && mark == '\'' && !rest.empty()) {
      unescape(rest, string, place);
    } else {
      string += c;
    }
  }
  place.fail("this string is never closed");
}

}  // namespace

std::size_t name_size(std::string_view text) {
  if (text.empty() || is_digit(text.front())) return 0;
  return static_cast<std::size_t>(std::ranges::find_if_not(text, is_in_name) - text.begin());
}

Token Lexer::take() {
  skip_blanks();
  Token token = scan();
  advance(token.text.size());
  return std::exchange(next_, std::move(token));
}

bool Lexer::accept(std::string_view text) {
  if (!is_at(text)) return false;
  take();
  return true;
}

void Lexer::expect(std::string_view text) {
  if (!accept(text)) fail_expecting(quote(text));
}

Token Lexer::expect_name(std::string_view what) {
  if (next_.kind != Token::Kind::name) fail_expecting(what);
  return take();
}

void Lexer::fail_expecting(std::string_view what) const {
  next_.place.fail("expected ", what, ", but ",
                   next_.kind == Token::Kind::end ? "the query ends" : "found " + quote(next_.text));
}

void Lexer::advance(std::size_t bytes) {
  for (std::size_t at = 0; const char c : rest_.substr(0, bytes)) {
    if ((c & 0xc0) != 0x80) ++place_.column;
    if (c == '\n' || (c == '\r' && !rest_.substr(at + 1).starts_with('\n'))) place_ = {place_.line + 1, 1};
    ++at;
  }
  rest_.remove_prefix(std::min(bytes, rest_.size()));
}

void Lexer::skip_blanks() {
  for (advance(rest_.find_first_not_of(" \t\r\n")); rest_.starts_with('#') || rest_.starts_with("/*");
       advance(rest_.find_first_not_of(" \t\r\n"))) {
    if (rest_.starts_with('#')) {
      advance(rest_.find_first_of("\r\n"));
      continue;
    }
    const std::size_t end = rest_.find("*/", 2);
    if (end == std::string_view::npos) place_.fail("this comment is never closed");
    advance(end + 2);
  }
}

Token Lexer::scan() {
  using enum Token::Kind;
  if (rest_.empty()) return {end, {}, place_};
  const char first = rest_.front();
  if (is_digit(first)) {
    const std::string_view written = rest_.substr(0, number_size(rest_));
    return {literal, written, place_, number_in(written, place_)};
  }
  if (first == '\'' || first == '"') {
    std::string_view after = rest_;
    std::string string = take_string(after, place_);
    return {literal, rest_.substr(0, rest_.size() - after.size()), place_, std::move(string)};
  }
  if (first == '$') return {parameter, rest_.substr(0, 1 + name_size(rest_.substr(1))), place_};
  if (name_size(rest_) > max_name_size) place_.fail("a name has at most ", max_name_size, " bytes");
  if (const std::size_t size = name_size(rest_)) return {name, rest_.substr(0, size), place_};
  if (std::ranges::count(long_symbols, rest_.substr(0, 2)) > 0) return {symbol, rest_.substr(0, 2), place_};
  if (short_symbols.find(first) == std::string_view::npos)
    place_.fail(quote(rest_.substr(0, 1)), " has no meaning here");
  return {symbol, rest_.substr(0, 1), place_};
}

}  // namespace bbg::ask
