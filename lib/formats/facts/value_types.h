// Reads texts as numbers, booleans and dates, for a user who asks for types.
#pragma once

#include "bbg/trible/fact.h"

namespace bbg {

enum class ValueType { string, integer, number, boolean, date, entity };

/// The type with a name such as "int" or "Double", in any case.
[[nodiscard]] std::optional<ValueType> value_type_named(std::string_view name);

/// The type of an XML Schema datatype for numbers or booleans.
[[nodiscard]] std::optional<ValueType> value_type_of_datatype(std::string_view iri);

/// The type that `text` plainly has: number, boolean, date or else string. Digits that JSON would not
/// write as a number, such as 007 and +1555, are strings.
[[nodiscard]] ValueType evident_type(std::string_view text);

/// A decimal number as JSON writes it, so 5 for +05 and 0.5 for .5, or nullopt if `text` is none. The result
/// may be kept in `buffer`.
[[nodiscard]] std::optional<std::string_view> as_json_number(std::string_view text, std::string& buffer);

/// `text` as a value of `type`. The result's text may be kept in `buffer`. Throws `invalid_input`, naming
/// `attribute`, if it does not fit.
[[nodiscard]] Term typed_value(std::string_view text, ValueType type, std::string_view attribute,
                               std::string& buffer);

/// A type that the user gave to a column, a key or a predicate.
struct DeclaredType {
  std::string_view name;
  ValueType type;

  /// Reads NAME=TYPE, and keeps a view of it. Throws `invalid_input`.
  [[nodiscard]] static DeclaredType parse(std::string_view text);
};

}  // namespace bbg
