// Cuts a query into tokens.
#pragma once

#include "bbg/ask/query_error.h"
#include "bbg/ask/values/datum.h"

namespace bbg::ask {

struct Token {
  enum class Kind { end, name, parameter, literal, symbol };

  Kind kind = Kind::end;
  std::string_view text;  ///< As it is written.
  Place place;
  Datum value;  ///< Of a literal.
};

/// Looks one token ahead. The text must be UTF-8, and must outlive the lexer and its tokens.
class Lexer {
 public:
  explicit Lexer(std::string_view text) : rest_(text) { take(); }

  [[nodiscard]] const Token& peek() const { return next_; }
  Token take();

  /// Whether the next token is this symbol or word. No word is reserved.
  [[nodiscard]] bool is_at(std::string_view text) const { return next_.text == text; }
  bool accept(std::string_view text);
  void expect(std::string_view text);
  /// Takes a name, or throws "expected `what`".
  Token expect_name(std::string_view what);

  [[noreturn]] void fail_expecting(std::string_view what) const;

  /// Calls `read_item` for each item up to `close`. Commas part them, and one may follow the last.
  template <class ReadItem>
  void read_list(std::string_view close, const ReadItem& read_item) {
    while (!accept(close)) {
      read_item();
      if (!accept(",") && !is_at(close)) fail_expecting(concat("',' or '", close, '\''));
    }
  }

 private:
  void advance(std::size_t bytes);
  void skip_blanks();
  [[nodiscard]] Token scan();

  std::string_view rest_;
  Place place_;
  Token next_;
};

/// The length of the name that `text` starts with, or 0.
[[nodiscard]] std::size_t name_size(std::string_view text);

}  // namespace bbg::ask
