#include "bbg/formats/json_record.h"

#include "bbg/base/text.h"

namespace bbg {

const JsonMember* JsonRecords::next() {
  entries_.clear();
  if (!vectors_.empty()) vectors_.clear();
  json_.release_texts();
  JsonToken token = json_.next();
  while (token == JsonToken::array || token == JsonToken::close) token = json_.next();
  if (token == JsonToken::end) return nullptr;
  if (token != JsonToken::object) {
    input_.fail_at(json_.offset(), R"(a record is an object such as {"id": "a", "size": 3}, not )",
                   quote(json_.text()));
  }
  read_value(token, {});
  return entries_.data();
}

void JsonRecords::read_value(JsonToken token, std::string_view key) {
  if (token == JsonToken::array && std::ranges::count(vector_keys_, key) > 0) return read_vector(key);
  const std::size_t index = entries_.size();
  entries_.push_back({token, key, json_.text(), json_.offset(), 0});
  if (token == JsonToken::array) {
    for (JsonToken item = json_.next(); item != JsonToken::close; item = json_.next()) read_value(item, key);
    entries_[index].is_empty_array = entries_.size() == index + 1;
  } else if (token == JsonToken::object) {
    while (json_.next() == JsonToken::key) {
      const std::string_view member_key = json_.text();
      read_value(json_.next(), member_key);
    }
    entries_[index].descendants = entries_.size() - index - 1;
  }
}

void JsonRecords::read_vector(std::string_view key) {
  const std::size_t offset = json_.offset();
  unused_keys_.erase(key);
  std::vector<std::string_view> numbers;
  for (JsonToken item = json_.next(); item != JsonToken::close; item = json_.next()) {
    if (item != JsonToken::number)
      input_.fail_at(json_.offset(), quote(key), " is listed in --vectors, so its array holds only numbers");
    numbers.push_back(json_.text());
  }
  entries_.push_back(
      {JsonToken::string, key, vectors_.emplace_back(concat('[', join(numbers, ","), ']')), offset, 0});
}

}  // namespace bbg
