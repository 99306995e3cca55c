// JSON as a stream of tokens, with numbers kept as they were written.
#pragma once

#include <deque>

#include "bbg/text/text_input.h"

namespace bbg {

inline constexpr std::size_t max_json_depth = 256;

enum class JsonToken { end, object, array, close, key, null, boolean, number, string };

/// Reads any number of top-level values, so it serves JSON and JSON Lines alike.
class JsonReader {
 public:
  /// Keeps references to `input` and `reporter`.
  JsonReader(const TextInput& input, Reporter& reporter);

  /// Tokens come only in an order that the grammar allows. Throws `invalid_input`.
  [[nodiscard]] JsonToken next();

  /// The text of the last key or scalar. Valid until `release_texts`.
  [[nodiscard]] std::string_view text() const { return token_text_; }
  /// Where the last token starts.
  [[nodiscard]] std::size_t offset() const { return token_start_; }

  /// Frees the strings that had escapes, which are the only ones that are copied.
  void release_texts() {
    if (!unescaped_.empty()) unescaped_.clear();
  }

 private:
  enum class Expected { first_item, value, separator };

  [[nodiscard]] JsonToken read_key();
  [[nodiscard]] JsonToken read_value();
  [[nodiscard]] JsonToken read_word();
  void read_string();
  void read_escape(std::string& plain);
  [[nodiscard]] char32_t read_code_unit();
  void skip_space();
  [[nodiscard]] bool take(char wanted);
  [[noreturn]] void fail_expecting(std::string_view wanted) const;

  const TextInput& input_;
  Reporter& reporter_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t values_ = 0;
  std::string closers_;  ///< The bracket that each open container needs, outermost first.
  Expected expected_ = Expected::value;
  std::size_t token_start_ = 0;
  std::string_view token_text_;
  std::deque<std::string> unescaped_;
};

}  // namespace bbg
