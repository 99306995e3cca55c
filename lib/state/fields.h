// Reads and writes a struct from one list of its fields, so that the two directions cannot drift apart.
// A struct names them in `static auto fields(auto& self)`, or else has `read` and `write` of its own.
#pragma once

#include <tuple>

#include "bbg/base/codec.h"

namespace bbg {

template <class Value>
concept Optional = std::same_as<Value, std::optional<typename Value::value_type>>;

template <class Value>
void write_fields(ByteWriter& out, const Value& value) {
  if constexpr (requires { Value::fields(value); }) {
    std::apply([&](const auto&... field) { (write_fields(out, field), ...); }, Value::fields(value));
  } else if constexpr (requires { value.write(out); }) {
    value.write(out);
  } else if constexpr (std::same_as<Value, bool>) {
    out.u8(value ? 1 : 0);
  } else if constexpr (std::same_as<Value, std::uint64_t>) {
    out.varint(value);
  } else if constexpr (std::same_as<Value, std::int64_t>) {
    out.signed_varint(value);
  } else if constexpr (std::same_as<Value, std::string>) {
    out.text(value);
  } else if constexpr (Optional<Value>) {
    write_fields(out, value.has_value());
    if (value) write_fields(out, *value);
  } else if constexpr (std::ranges::range<Value>) {
    out.varint(value.size());
    for (const auto& item : value) write_fields(out, item);
  } else {
    out.raw(value);
  }
}

/// Throws `malformed`. A list grows only as its items arrive, so a false count costs no memory.
template <class Value>
[[nodiscard]] Value read_fields(ByteReader& in) {
  Value value{};
  if constexpr (requires { Value::fields(value); }) {
    std::apply([&]<class... Field>(Field&... field) { ((field = read_fields<Field>(in)), ...); },
               Value::fields(value));
  } else if constexpr (requires { Value::read(in); }) {
    value = Value::read(in);
  } else if constexpr (std::same_as<Value, bool>) {
    value = in.flag();
  } else if constexpr (std::same_as<Value, std::uint64_t>) {
    value = in.varint();
  } else if constexpr (std::same_as<Value, std::int64_t>) {
    value = in.signed_varint();
  } else if constexpr (std::same_as<Value, std::string>) {
    value = in.text();
  } else if constexpr (Optional<Value>) {
    if (in.flag()) value = read_fields<typename Value::value_type>(in);
  } else if constexpr (std::ranges::range<Value>) {
    for (std::size_t left = in.count(1); left > 0; --left)
      value.push_back(read_fields<typename Value::value_type>(in));
  } else {
    value = in.fixed<Value>();
  }
  return value;
}

/// Like `read_fields`, but throws `malformed` if any bytes are left over.
template <class Value>
[[nodiscard]] Value decode_fields(ByteView bytes) {
  ByteReader in(bytes);
  auto value = read_fields<Value>(in);
  in.expect_end();
  return value;
}

}  // namespace bbg
