#include "bbg/base/bytes.h"

namespace bbg {

std::string to_hex(ByteView bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string hex(bytes.size() * 2, '0');
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    hex[2 * i] = digits[static_cast<std::size_t>(bytes[i] >> 4)];
    hex[2 * i + 1] = digits[static_cast<std::size_t>(bytes[i]) & 15];
  }
  return hex;
}

}  // namespace bbg
