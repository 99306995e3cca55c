// IEEE 754 numbers as text that keeps every bit, as docs/reference/formats/values.md specifies it.
//
// Both parsers read decimals, to the nearest number with ties to even, and hex floats, exactly. They return
// nullopt for a finite number that would become infinite.
#pragma once

#include "bbg/trible/trible.h"

namespace bbg {

/// The shortest decimal that reads back, laid out as ECMAScript does.
[[nodiscard]] std::string format_f64(double number);
[[nodiscard]] std::optional<double> parse_f64(std::string_view text);

/// A big-endian binary256 as a hex float, which anyone can reproduce without big-number arithmetic.
[[nodiscard]] std::string format_f256(const Value& number);
[[nodiscard]] std::optional<Value> parse_f256(std::string_view text);

}  // namespace bbg
