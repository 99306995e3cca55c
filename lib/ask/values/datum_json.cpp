#include "bbg/ask/values/datum_json.h"

#include <nlohmann/json.hpp>

#include "bbg/base/code_point.h"
#include "bbg/base/error.h"
#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

class DatumReader final : public nlohmann::json::json_sax_t {
 public:
  bool null() override { return add({}); }
  bool boolean(bool truth) override { return add(truth); }
  bool string(std::string& text) override { return add(std::move(text)); }
  bool number_integer(std::int64_t number) override { return add(number); }

  bool number_unsigned(std::uint64_t number) override {
    return number <= INT64_MAX ? add(static_cast<std::int64_t>(number)) : refuse_integer(concat(number));
  }

  bool number_float(double number, const std::string& text) override {
    return text.find_first_of(".eE") != std::string::npos ? add(number) : refuse_integer(text);
  }

  bool start_array(std::size_t /*size*/) override {
    if (open_.size() > Datum::max_depth)
      fail(ErrorKind::invalid_input, "lists nest at most ", Datum::max_depth, " deep");
    open_.emplace_back();
    return true;
  }

  bool end_array() override {
    Datum list = std::move(open_.back());
    open_.pop_back();
    return add(std::move(list));
  }

  bool start_object(std::size_t /*size*/) override {
    fail(ErrorKind::invalid_input, "a query has no objects; use a list");
  }
  bool key(std::string& /*name*/) override { return false; }
  bool end_object() override { return false; }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    return false;
  }

  Datum take() { return std::move(open_.front().front()); }

 private:
  bool add(Datum value) {
    open_.back().push_back(std::move(value));
    return true;
  }

  static bool refuse_integer(std::string_view digits) {
    fail(ErrorKind::invalid_input, quote(digits), " does not fit in a 64-bit integer");
  }

  std::vector<Datum::List> open_{1};
};

std::string json_string(std::string_view string) {
  std::string json = "\"";
  for (const char c : string) {
    if (static_cast<unsigned char>(c) < ' ') {
      append_hex(json += "\\u", static_cast<unsigned char>(c), 4);
      continue;
    }
    if (c == '"' || c == '\\') json += '\\';
    json += c;
  }
  return json + '"';
}

}  // namespace

Datum datum_in_json(std::string_view json) {
  DatumReader reader;
  // The parser would take a zero byte for the end.
  if (json.find('\0') != std::string_view::npos || !nlohmann::json::sax_parse(json, &reader))
    fail(ErrorKind::invalid_input, quote(json), " is not JSON; a string needs its double quotes");
  return reader.take();
}

std::string json_of(const Datum& value) {
  if (value.is<std::string>()) return json_string(value.string());
  if (value.is<double>() && std::isinf(value.real())) return value.real() > 0 ? "1e999" : "-1e999";
  if (!value.is<Datum::List>()) return value.text();
  std::vector<std::string> items;
  std::ranges::transform(value.list(), std::back_inserter(items), json_of);
  return concat('[', join(items, ","), ']');
}

}  // namespace bbg::ask
