// Reads JSON one top-level object at a time, so that a long array is never held whole.
#pragma once

#include <set>

#include "bbg/text/json_reader.h"

namespace bbg {

/// One value of a record, in a flat list. An object is followed by its members. An array is followed by its
/// items, which have the array's key and count as members of the same object.
struct JsonMember {
  JsonToken kind;
  std::string_view key;
  std::string_view text;
  std::size_t offset;       ///< In the input.
  std::size_t descendants;  ///< How many of the entries that follow are inside this object.
  bool is_empty_array = false;
};

/// Calls `visit` with each member of `object`, which must be an entry of a record.
template <class Visit>
void for_each_member(const JsonMember& object, const Visit& visit) {
  const std::span<const JsonMember> inside(&object + 1, object.descendants);
  for (std::size_t i = 0; i < inside.size(); i += 1 + inside[i].descendants) visit(inside[i]);
}

/// A record is an object that is inside no other: alone, in a sequence or in an array.
class JsonRecords {
 public:
  /// An array under one of `vector_keys` is read as one string, such as "[1,2]". Keeps references to all
  /// three arguments.
  JsonRecords(const TextInput& input, Reporter& reporter, std::span<const std::string> vector_keys = {})
      : input_(input),
        json_(input, reporter),
        vector_keys_(vector_keys),
        unused_keys_(vector_keys.begin(), vector_keys.end()) {}

  /// Those of `vector_keys` that no array has had so far.
  [[nodiscard]] const std::set<std::string_view>& unused_keys() const { return unused_keys_; }

  /// The next record, or null at the end. Valid until the next call. Throws `invalid_input`.
  [[nodiscard]] const JsonMember* next();

 private:
  void read_value(JsonToken token, std::string_view key);
  void read_vector(std::string_view key);

  const TextInput& input_;
  JsonReader json_;
  std::span<const std::string> vector_keys_;
  std::set<std::string_view> unused_keys_;
  std::vector<JsonMember> entries_;
  std::deque<std::string> vectors_;
};

}  // namespace bbg
