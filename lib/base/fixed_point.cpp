#include "bbg/base/fixed_point.h"

#include <algorithm>

#include "bbg/base/concat.h"
#include "bbg/base/text.h"

namespace bbg {

std::optional<std::int64_t> parse_fixed_point(std::string_view text, unsigned decimals) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || text == ".") return std::nullopt;

  const std::size_t point = std::min(text.find('.'), text.size());
  std::string fraction(text.substr(std::min(point + 1, text.size())));
  if (fraction.find_first_not_of('0', decimals) != std::string::npos) return std::nullopt;
  fraction.resize(decimals, '0');
  const std::optional<std::uint64_t> units = parse_unsigned(concat(text.substr(0, point), fraction));
  if (!units || *units > INT64_MAX) return std::nullopt;
  return static_cast<std::int64_t>(*units) * (negative ? -1 : 1);
}

std::string fixed_point_text(std::int64_t units, unsigned decimals) {
  std::string digits = std::to_string(units).substr(units < 0 ? 1 : 0);
  if (digits.size() <= decimals) digits.insert(0, decimals + 1 - digits.size(), '0');
  digits.insert(digits.size() - decimals, 1, '.');
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return concat(units < 0 ? "-" : "", digits);
}

}  // namespace bbg
