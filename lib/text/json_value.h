// A small JSON document held in memory, for settings and messages. Numbers keep every digit.
#pragma once

#include <concepts>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "bbg/base/bytes.h"
#include "bbg/base/error.h"

namespace bbg {

/// A number as `digits` times ten to the `exponent`, with no zero at either end of `digits`.
struct Decimal {
  bool negative = false;
  std::string digits;  ///< Empty for zero.
  std::int64_t exponent = 0;

  bool operator==(const Decimal&) const = default;
};

/// Any JSON value. Asking it for a type that it does not hold throws `malformed`.
class Json {
 public:
  struct Number {
    std::string text;  ///< The number as JSON writes it, such as "-1.5e3".

    [[nodiscard]] Decimal decimal() const;
    /// Compares by value, so 1.0 equals 1.
    bool operator==(const Number& other) const { return text == other.text || decimal() == other.decimal(); }
  };
  using Array = std::vector<Json>;
  using Object = std::map<std::string, Json, std::less<>>;

  Json() = default;
  // NOLINTBEGIN(google-explicit-constructor): documents are written as literals
  template <std::same_as<bool> Boolean>
  Json(Boolean truth) : value_(truth) {}
  template <std::integral Whole>
  requires(!std::same_as<Whole, bool>) Json(Whole number) : value_(Number{std::to_string(number)}) {}
  Json(Number number) : value_(std::move(number)) {}
  Json(std::string text) : value_(std::move(text)) {}
  Json(std::string_view text) : Json(std::string(text)) {}
  Json(const char* text) : Json(std::string(text)) {}
  Json(Array items) : value_(std::move(items)) {}
  Json(Object members) : value_(std::move(members)) {}
  template <std::size_t Size, class Tag>
  Json(const FixedBytes<Size, Tag>& bytes) : Json(bytes.hex()) {}
  template <class Value>
  Json(const std::optional<Value>& maybe) : Json(maybe ? Json(*maybe) : Json()) {}
  // NOLINTEND(google-explicit-constructor)

  template <class Items>
  [[nodiscard]] static Json array_of(const Items& items) {
    return Array(items.begin(), items.end());
  }

  /// Reads exactly one value from UTF-8 text, which messages call `name`. A repeated key is refused.
  [[nodiscard]] static Json parse(std::string_view text, std::string name = "JSON");
  /// The value as compact JSON, with keys in order.
  [[nodiscard]] std::string text() const;

  [[nodiscard]] bool is_null() const { return std::holds_alternative<std::monostate>(value_); }
  /// Null unless it holds a `Type`: bool, Number, std::string, Array or Object.
  template <class Type>
  [[nodiscard]] const Type* get_if() const {
    return std::get_if<Type>(&value_);
  }

  [[nodiscard]] std::optional<std::uint64_t> as_whole() const;

  /// Null if this is not an object or has no such member.
  [[nodiscard]] const Json& operator[](std::string_view key) const;
  /// Sets a member of an object. A null value becomes an object first.
  Json& set(std::string_view key, Json value);
  Json& erase(std::string_view key);

  /// The value as a string, a whole number or a hash in hex. `what` names it in the error if it is not one.
  [[nodiscard]] const std::string& string(std::string_view what) const;
  [[nodiscard]] std::uint64_t whole(std::string_view what) const;
  template <class Hash>
  [[nodiscard]] Hash hash(std::string_view what) const {
    const std::optional<Hash> parsed = Hash::from_hex(string(what));
    if (!parsed) fail(ErrorKind::malformed, what, " must be ", Hash::size() * 2, " hex digits");
    return *parsed;
  }

  /// Typed access to an object's members. For one that is missing or null, `find_string` and `find_hash` give
  /// nullopt, `whole_at` gives `absent` if that is set, `flag_at` false, and `array_at` and `object_at` no
  /// items. The others throw.
  [[nodiscard]] const std::string& string_at(std::string_view key) const { return (*this)[key].string(key); }
  [[nodiscard]] std::optional<std::string> find_string(std::string_view key) const;
  [[nodiscard]] std::uint64_t whole_at(std::string_view key, std::optional<std::uint64_t> absent = {}) const;
  [[nodiscard]] bool flag_at(std::string_view key) const;
  [[nodiscard]] const Array& array_at(std::string_view key) const;
  [[nodiscard]] const Object& object_at(std::string_view key) const;
  template <class Hash>
  [[nodiscard]] Hash hash_at(std::string_view key) const {
    return (*this)[key].hash<Hash>(key);
  }
  template <class Hash>
  [[nodiscard]] std::optional<Hash> find_hash(std::string_view key) const {
    return (*this)[key].is_null() ? std::nullopt : std::optional(hash_at<Hash>(key));
  }

  bool operator==(const Json& other) const;

 private:
  std::variant<std::monostate, bool, Number, std::string, Array, Object> value_;
};

}  // namespace bbg
