// Decimal fractions as whole numbers of their smallest unit. Nothing is ever rounded.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bbg {

/// The decimal number `text` times 10^`decimals`: "1.5" with 2 decimals gives 150. Returns nullopt if `text`
/// is not a plain decimal, or the result is not whole or does not fit.
[[nodiscard]] std::optional<std::int64_t> parse_fixed_point(std::string_view text, unsigned decimals);

/// The shortest text that `parse_fixed_point` reads as `units`.
[[nodiscard]] std::string fixed_point_text(std::int64_t units, unsigned decimals);

}  // namespace bbg
