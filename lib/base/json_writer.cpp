#include "bbg/base/json_writer.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <utility>

namespace bbg {

JsonWriter& JsonWriter::key(std::string_view name) {
  value(name);
  text_ += ':';
  after_value_ = false;
  return *this;
}

JsonWriter& JsonWriter::value(std::string_view text) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (!std::ranges::all_of(text, is_plain)) {
    return literal(nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  }
  literal("\"");
  text_.append(text).push_back('"');
  return *this;
}

JsonWriter& JsonWriter::literal(std::string_view json) {
  if (std::exchange(after_value_, true)) text_ += ',';
  text_ += json;
  return *this;
}

std::string JsonWriter::take() {
  return std::exchange(text_, {});
}

JsonWriter& JsonWriter::open(char bracket) {
  literal({&bracket, 1});
  after_value_ = false;
  return *this;
}

JsonWriter& JsonWriter::close(char bracket) {
  text_ += bracket;
  after_value_ = true;
  return *this;
}

}  // namespace bbg
