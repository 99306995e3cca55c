#include "bbg/base/code_point.h"

#include <algorithm>

#include "bbg/base/text.h"

namespace bbg {

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xff80U >> following | code >> 6 * following);
  for (int i = following - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

void append_hex(std::string& text, char32_t code, int digits) {
  while (digits-- > 0) text += "0123456789ABCDEF"[code >> 4 * digits & 0xf];
}

char32_t take_code_point(std::string_view& text) {
  const std::size_t size = utf8_character_size(text);
  char32_t code = size == 0 ? U'\ufffd' : static_cast<std::uint8_t>(text[0]);
  if (size > 1) code &= 0x7fU >> size;
  for (std::size_t i = 1; i < size; ++i) code = code << 6 | (static_cast<std::uint8_t>(text[i]) & 0x3fU);
  text.remove_prefix(std::max<std::size_t>(size, 1));
  return code;
}

}  // namespace bbg
