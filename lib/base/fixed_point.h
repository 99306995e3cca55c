// Decimal fractions as whole numbers of their smallest unit. Nothing is ever rounded.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bbg {

/// `text` times 10^`decimals`, if it is a plain decimal number and that is whole and fits.
[[nodiscard]] std::optional<std::int64_t> parse_fixed_point(std::string_view text, unsigned decimals);

/// The shortest text that `parse_fixed_point` reads as `units`.
[[nodiscard]] std::string fixed_point_text(std::int64_t units, unsigned decimals);

}  // namespace bbg
