// Writes compact JSON as it goes, so that a large answer is never held as a document.
#pragma once

#include <concepts>

#include "bbg/base/bytes.h"

namespace bbg {

class JsonWriter {
 public:
  JsonWriter& begin_object() { return open('{'); }
  JsonWriter& end_object() { return close('}'); }
  JsonWriter& begin_array() { return open('['); }
  JsonWriter& end_array() { return close(']'); }

  JsonWriter& key(std::string_view name);

  /// Bytes that are not UTF-8 become U+FFFD.
  JsonWriter& value(std::string_view text);

  /// Every digit is written, however large the number.
  template <std::integral Number>
  JsonWriter& value(Number number) {
    if constexpr (std::same_as<Number, bool>) {
      return literal(number ? "true" : "false");
    } else {
      return literal(std::to_string(number));
    }
  }

  template <std::size_t Size, class Tag>
  JsonWriter& value(const FixedBytes<Size, Tag>& bytes) {
    return value(bytes.hex());
  }

  template <class Value>
  JsonWriter& value(const std::optional<Value>& maybe) {
    return maybe ? value(*maybe) : literal("null");
  }

  template <class Value>
  JsonWriter& value(const std::vector<Value>& items) {
    begin_array();
    for (const Value& item : items) value(item);
    return end_array();
  }

  template <class Value>
  JsonWriter& field(std::string_view name, const Value& content) {
    return key(name).value(content);
  }

  /// Writes text that is already a JSON value, unchanged.
  JsonWriter& literal(std::string_view json);

  /// Removes and returns the text written since the last call.
  [[nodiscard]] std::string take();

 private:
  JsonWriter& open(char bracket);
  JsonWriter& close(char bracket);

  std::string text_;
  bool after_value_ = false;
};

}  // namespace bbg
