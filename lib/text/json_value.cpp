#include "bbg/text/json_value.h"

#include "bbg/base/json_writer.h"
#include "bbg/base/text.h"
#include "bbg/text/json_reader.h"

namespace bbg {
namespace {

/// Larger exponents count as this one, which leaves room to add the length of any text.
constexpr std::uint64_t largest_exponent = INT64_MAX / 2;

std::int64_t exponent_in(std::string_view text) {
  const std::string_view digits = text.substr(text.find_first_not_of("+-"));
  const std::uint64_t size = std::min(parse_unsigned(digits).value_or(largest_exponent), largest_exponent);
  return static_cast<std::int64_t>(size) * (text.starts_with('-') ? -1 : 1);
}

// The reader bounds the depth, and so this recursion.
Json read_value(JsonReader& reader, JsonToken token) {
  if (token == JsonToken::array) {
    Json::Array items;
    while ((token = reader.next()) != JsonToken::close) items.push_back(read_value(reader, token));
    return items;
  }
  if (token == JsonToken::object) {
    Json::Object members;
    while (reader.next() == JsonToken::key) {
      const auto [member, is_new] = members.try_emplace(std::string(reader.text()));
      if (!is_new)
        fail(ErrorKind::malformed, "the key ", quote(reader.text()), " appears twice in an object");
      member->second = read_value(reader, reader.next());
    }
    return members;
  }
  if (token == JsonToken::end) fail(ErrorKind::malformed, "there is no JSON value");
  if (token == JsonToken::string) return reader.text();
  if (token == JsonToken::number) return Json::Number{std::string(reader.text())};
  return token == JsonToken::boolean ? Json(reader.text() == "true") : Json();
}

void write_value(JsonWriter& out, const Json& value) {
  if (const auto* items = value.get_if<Json::Array>()) {
    out.begin_array();
    for (const Json& item : *items) write_value(out, item);
    out.end_array();
  } else if (const auto* members = value.get_if<Json::Object>()) {
    out.begin_object();
    for (const auto& [key, member] : *members) write_value(out.key(key), member);
    out.end_object();
  } else if (const auto* text = value.get_if<std::string>()) {
    out.value(*text);
  } else if (const auto* number = value.get_if<Json::Number>()) {
    out.literal(number->text);
  } else if (const auto* truth = value.get_if<bool>()) {
    out.value(*truth);
  } else {
    out.literal("null");
  }
}

template <class Type>
const Type& expect(const Json& value, std::string_view what, std::string_view type) {
  const Type* held = value.get_if<Type>();
  if (held == nullptr) fail(ErrorKind::malformed, what, " must be ", type);
  return *held;
}

template <class Type>
const Type& expect_or_empty(const Json& value, std::string_view what, std::string_view type) {
  static const Type empty{};
  return value.is_null() ? empty : expect<Type>(value, what, type);
}

}  // namespace

Decimal Json::Number::decimal() const {
  const std::size_t marker = text.find_first_of("eE");
  std::string digits = text.substr(0, marker);
  std::int64_t exponent = marker == std::string::npos ? 0 : exponent_in(text.substr(marker + 1));
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<std::int64_t>(digits.size() - point);
  }
  const std::size_t first = digits.find_first_not_of("-0");
  if (first == std::string::npos) return {};
  const std::size_t end = digits.find_last_not_of('0') + 1;
  return {text.starts_with('-'), digits.substr(first, end - first),
          exponent + static_cast<std::int64_t>(digits.size() - end)};
}

Json Json::parse(std::string_view text, std::string name) {
  try {
    const TextInput input(std::move(name), text);
    Reporter silent;
    JsonReader reader(input, silent);
    Json value = read_value(reader, reader.next());
    if (reader.next() != JsonToken::end) input.fail_at(reader.offset(), "there is more than one JSON value");
    return value;
  } catch (const Error& error) {
    fail(ErrorKind::malformed, error.what());
  }
}

std::string Json::text() const {
  JsonWriter out;
  write_value(out, *this);
  return out.take();
}

std::optional<std::uint64_t> Json::as_whole() const {
  const auto* number = get_if<Number>();
  return number != nullptr ? parse_unsigned(number->text) : std::nullopt;
}

const Json& Json::operator[](std::string_view key) const {
  static const Json null;
  const auto* members = get_if<Object>();
  if (members == nullptr) return null;
  const auto found = members->find(key);
  return found == members->end() ? null : found->second;
}

Json& Json::set(std::string_view key, Json value) {
  if (is_null()) value_ = Object();
  auto* members = std::get_if<Object>(&value_);
  if (members == nullptr) fail(ErrorKind::malformed, "what should hold ", quote(key), " is not an object");
  members->insert_or_assign(std::string(key), std::move(value));
  return *this;
}

Json& Json::erase(std::string_view key) {
  if (auto* members = std::get_if<Object>(&value_)) members->erase(std::string(key));
  return *this;
}

const std::string& Json::string(std::string_view what) const {
  return expect<std::string>(*this, what, "a string");
}

std::uint64_t Json::whole(std::string_view what) const {
  const std::optional<std::uint64_t> number = as_whole();
  if (!number) fail(ErrorKind::malformed, what, " must be a whole number");
  return *number;
}

std::optional<std::string> Json::find_string(std::string_view key) const {
  return (*this)[key].is_null() ? std::nullopt : std::optional(string_at(key));
}

std::uint64_t Json::whole_at(std::string_view key, std::optional<std::uint64_t> absent) const {
  return absent && (*this)[key].is_null() ? *absent : (*this)[key].whole(key);
}

bool Json::flag_at(std::string_view key) const {
  return expect_or_empty<bool>((*this)[key], key, "true or false");
}

const Json::Array& Json::array_at(std::string_view key) const {
  return expect_or_empty<Array>((*this)[key], key, "an array");
}

const Json::Object& Json::object_at(std::string_view key) const {
  return expect_or_empty<Object>((*this)[key], key, "an object");
}

bool Json::operator==(const Json& other) const {
  return value_ == other.value_;
}

}  // namespace bbg
