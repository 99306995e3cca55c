#include "bbg/base/text.h"

#include <charconv>

#include "bbg/base/bytes.h"
#include "bbg/base/code_point.h"
#include "bbg/base/concat.h"

namespace bbg {
namespace {

/// Control characters, the separators of lines and paragraphs, and what overrides or isolates the direction
/// of text.
bool needs_escape(std::string_view character) {
  const char32_t code = take_code_point(character);
  return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069);
}

std::string escape(std::string_view byte) {
  if (byte == "\n") return "\\n";
  if (byte == "\r") return "\\r";
  if (byte == "\t") return "\\t";
  return "\\x" + to_hex(as_bytes(byte));
}

}  // namespace

std::size_t utf8_character_size(std::string_view text) {
  if (text.empty()) return 0;
  const auto lead = static_cast<std::uint8_t>(text[0]);
  if (lead < 0x80) return 1;
  const auto size = static_cast<std::size_t>(std::countl_one(lead));
  if (size < 2 || size > 4 || size > text.size()) return 0;
  std::uint32_t code = lead & (0x7fU >> size);
  for (const char next : text.substr(1, size - 1)) {
    if ((next & 0xc0) != 0x80) return 0;
    code = code << 6 | (static_cast<std::uint8_t>(next) & 0x3fU);
  }
  constexpr std::array<std::uint32_t, 5> smallest_of_size{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  return code < smallest_of_size[size] || surrogate || code > 0x10ffff ? 0 : size;
}

std::size_t valid_utf8_size(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    if (text.size() - at >= 8 && (load_big_endian(as_bytes(text).data() + at) & 0x8080808080808080) == 0) {
      at += 8;
      continue;
    }
    const std::size_t size = utf8_character_size(text.substr(at));
    if (size == 0) break;
    at += size;
  }
  return at;
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t size = utf8_character_size(text);
    const bool safe = size > 0 && !needs_escape(text.substr(0, size));
    if (safe) {
      shown += text.substr(0, size);
    } else {
      shown += escape(text.substr(0, 1));
    }
    text.remove_prefix(safe ? size : 1);
  }
  return shown;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 80;
  return concat('\'', printable(text.substr(0, longest)), text.size() > longest ? "...'" : "'");
}

std::string_view trim(std::string_view text) {
  const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
  while (!text.empty() && blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string ascii_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::optional<std::uint64_t> parse_unsigned(std::string_view digits) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  return value;
}

bool is_json_number(std::string_view text) {
  const auto take_one_of = [&](std::string_view characters) {
    const bool found = !text.empty() && characters.find(text.front()) != std::string_view::npos;
    if (found) text.remove_prefix(1);
    return found;
  };
  const auto take_digits = [&] {
    const std::size_t count = std::min(text.find_first_not_of("0123456789"), text.size());
    text.remove_prefix(count);
    return count > 0;
  };
  take_one_of("-");
  if (!take_one_of("0") && !take_digits()) return false;
  if (take_one_of(".") && !take_digits()) return false;
  if (take_one_of("eE")) {
    take_one_of("+-");
    if (!take_digits()) return false;
  }
  return text.empty();
}

bool is_plain_name(std::string_view name) {
  const bool allowed =
      ascii_lower(name).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789._-@") == std::string::npos;
  return allowed && !name.empty() && name.size() <= 64 && name.front() != '.' && name.front() != '-';
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
  }
  return lines;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  if (count == 1) return concat("1 ", noun);
  return concat(count, ' ', noun, noun.ends_with("ch") ? "es" : "s");
}

}  // namespace bbg
