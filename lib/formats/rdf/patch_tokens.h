// Splits the text of an RDF Patch into rows of tokens.
#pragma once

#include "bbg/text/text_input.h"

namespace bbg {

struct PatchToken {
  /// A word is anything without quotes or brackets that is no blank node, such as TX, 12 or true.
  enum class Kind { word, iri, blank, string, tagged, typed };

  Kind kind = Kind::word;
  std::string text;       ///< With escapes decoded. A blank node keeps its "_:".
  std::string qualifier;  ///< The language of a tagged literal, or the datatype of a typed one.
};

class PatchTokens {
 public:
  /// Keeps a reference to `input`.
  explicit PatchTokens(const TextInput& input) : input_(input), rest_(input.text()) {}

  /// The tokens before the next full stop, valid until the next call. Empty at the end of the text. Throws
  /// `invalid_input` with the file and line.
  [[nodiscard]] std::span<const PatchToken> next_row();
  /// Where the latest row starts.
  [[nodiscard]] std::size_t row_offset() const { return row_offset_; }

 private:
  [[nodiscard]] std::size_t offset() const { return input_.text().size() - rest_.size(); }
  bool take(std::string_view mark);
  void skip_space();
  void read_token(PatchToken& token);
  void read_literal(PatchToken& token);
  void read_word(PatchToken& token);
  void read_iri(std::string& text);
  void read_escape(std::string& text, bool is_in_string);

  const TextInput& input_;
  std::string_view rest_;
  std::size_t row_offset_ = 0;
  std::array<PatchToken, 5> row_;  ///< The longest row is an operation and a quad.
};

}  // namespace bbg
