// Wide integers in decimal. The 256-bit ones are big-endian, and two's complement if signed. Parsers return
// nullopt for a text that is not a number, or does not fit.
#pragma once

#include "bbg/base/int128.h"
#include "bbg/trible/trible.h"

namespace bbg {

[[nodiscard]] std::string format_uint256(const Value& number);
[[nodiscard]] std::optional<Value> parse_uint256(std::string_view text);

[[nodiscard]] std::string format_int256(const Value& number);
[[nodiscard]] std::optional<Value> parse_int256(std::string_view text);

[[nodiscard]] std::string format_int128(Int128 number);
[[nodiscard]] std::optional<Int128> parse_int128(std::string_view text);

}  // namespace bbg
