#include "bbg/formats/facts/value_types.h"

#include <algorithm>
#include <chrono>

#include "bbg/base/code_point.h"
#include "bbg/base/error.h"
#include "bbg/formats/rdf/rdf_terms.h"

namespace bbg {
namespace {

using NamedType = std::pair<std::string_view, ValueType>;

constexpr auto value_type_names = std::to_array<NamedType>({
    {"string", ValueType::string},
    {"text", ValueType::string},
    {"integer", ValueType::integer},
    {"int", ValueType::integer},
    {"long", ValueType::integer},
    {"short", ValueType::integer},
    {"byte", ValueType::integer},
    {"number", ValueType::number},
    {"decimal", ValueType::number},
    {"double", ValueType::number},
    {"float", ValueType::number},
    {"boolean", ValueType::boolean},
    {"bool", ValueType::boolean},
    {"date", ValueType::date},
    {"datetime", ValueType::date},
    {"entity", ValueType::entity},
});

constexpr auto xsd_integer_types = std::to_array<std::string_view>(
    {"integer", "long", "int", "short", "byte", "unsignedLong", "unsignedInt", "unsignedShort",
     "unsignedByte", "nonNegativeInteger", "positiveInteger", "nonPositiveInteger", "negativeInteger"});

constexpr std::string_view xsd_date = "http://www.w3.org/2001/XMLSchema#date";
constexpr std::string_view xsd_date_time = "http://www.w3.org/2001/XMLSchema#dateTime";
constexpr std::string_view xsd_double = "http://www.w3.org/2001/XMLSchema#double";

std::string_view take_leading_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

/// Whether `text` starts with `shape`, in which a 0 stands for any digit.
bool starts_with_shape(std::string_view text, std::string_view shape) {
  return std::ranges::equal(text.substr(0, shape.size()), shape,
                            [](char c, char wanted) { return wanted == '0' ? is_digit(c) : c == wanted; });
}

/// The number in digits that are known to be there.
int digits_at(std::string_view text, std::size_t start, std::size_t size = 2) {
  return static_cast<int>(parse_unsigned(text.substr(start, size)).value_or(0));
}

bool is_time_zone(std::string_view text) {
  if (text.empty() || text == "Z") return true;
  return text.size() == 6 && (starts_with_shape(text, "+00:00") || starts_with_shape(text, "-00:00")) &&
         digits_at(text, 1) <= 14 && digits_at(text, 4) < 60;
}

/// A date of ISO 8601, perhaps with a time. A space may stand for the T, and the seconds may be left out, but
/// XML Schema allows neither, so the result has both.
std::optional<Term> as_date(std::string_view text, std::string& buffer) {
  if (!starts_with_shape(text, "0000-00-00") ||
      !(std::chrono::year(digits_at(text, 0, 4)) / digits_at(text, 5) / digits_at(text, 8)).ok())
    return std::nullopt;
  if (is_time_zone(text.substr(10))) return Term{TermKind::typed, text, xsd_date};

  if ((text[10] != 'T' && text[10] != ' ') || !starts_with_shape(text.substr(11), "00:00"))
    return std::nullopt;
  buffer.assign(text)[10] = 'T';
  if (!starts_with_shape(text.substr(16), ":00")) buffer.insert(16, ":00");
  if (digits_at(buffer, 11) >= 24 || digits_at(buffer, 14) >= 60 || digits_at(buffer, 17) >= 60)
    return std::nullopt;
  std::string_view rest = std::string_view(buffer).substr(19);
  if (starts_with_shape(text.substr(16), ":00.0")) take_leading_digits(rest = rest.substr(1));
  return is_time_zone(rest) ? std::optional(Term{TermKind::typed, buffer, xsd_date_time}) : std::nullopt;
}

std::optional<Term> as_boolean(std::string_view text) {
  const std::string word = ascii_lower(text.substr(0, 6));
  if (word == "true" || word == "1") return Term{TermKind::boolean, "true"};
  if (word == "false" || word == "0") return Term{TermKind::boolean, "false"};
  return std::nullopt;
}

std::optional<Term> as_number(std::string_view text, bool is_whole, std::string& buffer) {
  // JSON has no such numbers, so they stay literals.
  if (!is_whole && (text == "NaN" || text == "INF" || text == "+INF" || text == "-INF"))
    return Term{TermKind::typed, text, xsd_double};
  std::optional<std::string_view> number = as_json_number(text, buffer);
  // Spreadsheets and data frames write 3 as 3.0 or 3.00. But 3.000 could mean three thousand.
  if (number && is_whole && (number->ends_with(".0") || number->ends_with(".00")))
    number = number->substr(0, number->find('.'));
  if (!number || (is_whole && number->find_first_of(".eE") != std::string_view::npos)) return std::nullopt;
  return Term{TermKind::number, *number};
}

}  // namespace

std::optional<ValueType> value_type_named(std::string_view name) {
  const std::string lower = ascii_lower(name);
  const auto found = std::ranges::find(value_type_names, lower, &NamedType::first);
  return found == value_type_names.end() ? std::nullopt : std::optional(found->second);
}

std::optional<ValueType> value_type_of_datatype(std::string_view iri) {
  if (!iri.starts_with(xsd_namespace)) return std::nullopt;
  const std::string_view name = iri.substr(xsd_namespace.size());
  if (name == "boolean") return ValueType::boolean;
  if (name == "decimal" || name == "double" || name == "float") return ValueType::number;
  return std::ranges::count(xsd_integer_types, name) > 0 ? std::optional(ValueType::integer) : std::nullopt;
}

ValueType evident_type(std::string_view text) {
  if (is_json_number(text)) return ValueType::number;
  if (as_boolean(text)) return ValueType::boolean;
  std::string buffer;
  return as_date(text, buffer) ? ValueType::date : ValueType::string;
}

std::optional<std::string_view> as_json_number(std::string_view text, std::string& buffer) {
  if (is_json_number(text)) return text;
  buffer = text.starts_with('-') ? "-" : "";
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::string_view whole = take_leading_digits(text);
  const std::string_view fraction = text.starts_with('.') ? take_leading_digits(text = text.substr(1)) : "";
  if (whole.empty() && fraction.empty()) return std::nullopt;
  if (!text.empty() && text.front() != 'e' && text.front() != 'E') return std::nullopt;

  const std::size_t first = whole.find_first_not_of('0');
  buffer += first == std::string_view::npos ? "0" : whole.substr(first);
  buffer.append(fraction.empty() ? "" : ".").append(fraction).append(text);
  return is_json_number(buffer) ? std::optional<std::string_view>(buffer) : std::nullopt;
}

Term typed_value(std::string_view text, ValueType type, std::string_view attribute, std::string& buffer) {
  const auto require = [&](const std::optional<Term>& term, std::string_view what) {
    if (term) return *term;
    fail(ErrorKind::invalid_input, quote(text), " under ", quote(attribute), " is not ", what,
         "; correct it, or keep such values as text with --type ", quote(concat(attribute, "=string")));
  };
  switch (type) {
    case ValueType::integer:
      return require(as_number(trim(text), true, buffer), "a whole number such as -1200");
    case ValueType::number:
      return require(as_number(trim(text), false, buffer), "a number such as -1200.5");
    case ValueType::boolean:
      return require(as_boolean(trim(text)), "true or false");
    case ValueType::date:
      return require(as_date(trim(text), buffer), "a date such as 2026-01-31 or 2026-01-31T09:30:00Z");
    case ValueType::entity:
      return require(text.empty() ? std::nullopt : std::optional(Term::reference_to({text})), "a name");
    case ValueType::string:
      break;
  }
  return {TermKind::string, text};
}

DeclaredType DeclaredType::parse(std::string_view text) {
  const std::size_t sign = text.rfind('=');
  const std::optional<ValueType> type = sign == 0 || sign == std::string_view::npos
                                            ? std::nullopt
                                            : value_type_named(trim(text.substr(sign + 1)));
  if (!type) {
    fail(ErrorKind::invalid_input,
         "--type takes COL=TYPE, where TYPE is string, integer, number, boolean, date ", "or entity, not ",
         quote(text));
  }
  return {text.substr(0, sign), *type};
}

}  // namespace bbg
