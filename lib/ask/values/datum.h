// The values of the query language.
#pragma once

#include <charconv>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace bbg::ask {

/// One value. Values sort as null < bool < number < string < list. 1 and 1.0 are different values, and the
/// integer comes first.
class Datum {
 public:
  using List = std::vector<Datum>;

  /// Bounds the recursion of everything that walks a list.
  static constexpr std::size_t max_depth = 64;

  Datum() = default;
  // NOLINTBEGIN(google-explicit-constructor): values are written as literals
  template <std::same_as<bool> Boolean>
  Datum(Boolean truth) : value_(truth) {}
  Datum(std::int64_t number) : value_(number) {}
  Datum(int number) : value_(std::int64_t{number}) {}
  /// Turns -0.0 into 0.0 and throws `invalid_input` for NaN, so equal floats have equal bits.
  Datum(double number);
  /// `text` must be UTF-8.
  Datum(std::string text) : value_(std::move(text)) {}
  Datum(const char* text) : value_(std::string(text)) {}
  /// Throws `invalid_input` past `max_depth`.
  Datum(List items);
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] bool is_null() const { return std::holds_alternative<std::monostate>(value_); }
  [[nodiscard]] bool is_number() const { return is<std::int64_t>() || is<double>(); }
  /// `Type` is bool, std::int64_t, double, std::string or List.
  template <class Type>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Type>(value_);
  }

  /// Each accessor throws `invalid_input` for a value of another type. `real` also takes an integer, rounding
  /// it.
  [[nodiscard]] bool truth() const;
  [[nodiscard]] std::int64_t integer() const;
  [[nodiscard]] double real() const;
  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] const List& list() const;

  /// The value as a query would spell it, such as `[1,'a']`.
  [[nodiscard]] std::string text() const;
  /// The value quoted for an error message.
  [[nodiscard]] std::string mention() const;
  /// The bytes that a query is charged for holding the value.
  [[nodiscard]] std::uint64_t size() const;

  bool operator==(const Datum& other) const { return value_ == other.value_; }
  std::strong_ordering operator<=>(const Datum& other) const;

 private:
  template <class Type>
  [[nodiscard]] const Type& expect(const char* what) const;

  std::variant<std::monostate, bool, std::int64_t, double, std::string, List> value_;
  std::uint8_t depth_ = 0;
};

/// Orders two numbers by their exact values, so 1 and 1.0 are equivalent.
[[nodiscard]] std::weak_ordering compare_numbers(const Datum& a, const Datum& b);

/// Orders two numbers, or two values of one type. Throws `invalid_input` for any others.
[[nodiscard]] std::weak_ordering compare_alike(const Datum& a, const Datum& b);

/// Parses all of `digits` as a number. Returns nullopt if anything is left over or the number does not fit.
template <class Number, class... Base>
[[nodiscard]] std::optional<Number> parse_all(std::string_view digits, Base... base) {
  Number number{};
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number, base...);
  return error == std::errc() && end == digits.data() + digits.size() ? std::optional(number) : std::nullopt;
}

}  // namespace bbg::ask
