// Reads goals and expressions. An opening bracket could start either, so one grammar covers both, and each
// operator then says which of the two its operands have to be.
#pragma once

#include "bbg/ask/syntax/lexer.h"
#include "bbg/ask/syntax/program.h"

namespace bbg::ask {

class PhraseParser {
 public:
  /// Keeps references to `lexer`, `parameters` and `budget`.
  PhraseParser(Lexer& lexer, const Parameters& parameters, Budget& budget)
      : lexer_(lexer), parameters_(parameters), budget_(budget) {}

  [[nodiscard]] Goal body();
  [[nodiscard]] Expression expression();
  /// An expression, or a relation with its arguments.
  [[nodiscard]] Goal operand();

 private:
  enum class Level : std::uint8_t;
  struct Infix;

  /// Reads up to the first operator that binds more loosely than `loosest`. An expression is returned as a
  /// goal of the kind `test`.
  [[nodiscard]] Goal phrase(Level loosest);
  [[nodiscard]] Goal prefixed();
  [[nodiscard]] Goal primary();
  [[nodiscard]] Goal named(const Token& name);
  [[nodiscard]] Goal stored_relation();
  [[nodiscard]] Goal search();
  [[nodiscard]] Goal path(const Place& place);
  [[nodiscard]] std::string relation_name(std::string_view what);
  void read_columns(Goal& goal, std::string_view close);
  [[nodiscard]] std::size_t search_size();
  [[nodiscard]] Expression parameter(const Token& token) const;
  [[nodiscard]] Expression argument();
  [[nodiscard]] std::vector<Expression> expressions(std::string_view close);
  [[nodiscard]] const Infix* next_infix() const;
  void deepen();

  Lexer& lexer_;
  const Parameters& parameters_;
  Budget& budget_;
  std::size_t depth_ = 0;
};

/// Throws `invalid_input` at `place` if a row cannot have this many columns.
void check_width(std::size_t columns, const Place& place);

/// Throws unless `phrase` is an expression.
[[nodiscard]] Expression expression_of(Goal phrase);

}  // namespace bbg::ask
