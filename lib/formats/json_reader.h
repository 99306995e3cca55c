// JSON as a stream of events, with numbers kept as they were written.
#pragma once

#include "bbg/formats/text_input.h"

namespace bbg {

inline constexpr std::size_t max_json_depth = 256;

enum class JsonScalar { null, boolean, number, string };
enum class JsonContainer { object, array };

/// A handler refuses input by throwing `invalid_input`; the reader adds the file and line.
class JsonHandler {
 public:
  virtual ~JsonHandler() = default;

  virtual void open(JsonContainer container) = 0;
  virtual void close() = 0;
  virtual void key(std::string_view name) = 0;
  virtual void scalar(JsonScalar kind, std::string_view text) = 0;
};

/// Reads any number of top-level values, so it serves JSON and JSON Lines alike.
void read_json(const TextInput& input, JsonHandler& handler, Reporter& reporter);

}  // namespace bbg
