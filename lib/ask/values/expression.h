// Expressions, and the functions that they call. Every result is the same on any machine, since a verifier
// has to reach it too: no function depends on a locale, on Unicode tables, or on how a library rounds.
#pragma once

#include <functional>

#include "bbg/ask/budget.h"
#include "bbg/ask/query_error.h"
#include "bbg/ask/values/datum.h"

namespace bbg::ask {

/// The most memory that one computed string or list may take.
inline constexpr std::size_t max_datum_size = std::size_t{64} << 20;

inline constexpr std::size_t max_nesting = 100;

/// The arguments of a call. Each is evaluated whenever it is indexed, and not otherwise, so `if` and `&&` can
/// skip some.
struct Arguments {
  std::size_t count;
  std::function<Datum(std::size_t)> at;

  Datum operator[](std::size_t index) const { return at(index); }
};

/// An operator is a function whose name is its symbol.
struct Function {
  static constexpr std::size_t any_number = SIZE_MAX;

  std::string_view name;
  std::size_t least_arguments;
  std::size_t most_arguments;
  /// Throws `invalid_input` without a line and column; `Expression::evaluate` adds those.
  Datum (*call)(const Arguments&);
};

/// Numbers, comparisons and logic.
[[nodiscard]] std::span<const Function> number_functions();
/// Strings and lists.
[[nodiscard]] std::span<const Function> sequence_functions();

struct Expression {
  enum class Kind { constant, variable, wildcard, call };

  Kind kind = Kind::constant;
  Place place;
  Datum value;
  std::string variable;
  const Function* function = nullptr;
  std::vector<Expression> arguments;
  std::size_t depth = 0;  ///< How deeply calls nest in it.

  /// Makes a call. Throws `invalid_input` for an unknown function or a wrong number of arguments.
  [[nodiscard]] static Expression call_of(std::string_view name, std::vector<Expression> arguments,
                                          const Place& place);

  using Lookup = std::function<Datum(const Expression& variable)>;
  /// `lookup` gives the variables' values. An error is reported at the place of the call that raised it.
  [[nodiscard]] Datum evaluate(const Lookup& lookup, Budget& budget) const;
  /// Evaluates a constant expression. Throws `invalid_input` if it reaches a variable.
  [[nodiscard]] Datum evaluate(Budget& budget) const;

  /// The bytes that a query is charged for holding the expression.
  [[nodiscard]] std::uint64_t size() const;

  void visit_variables(const std::function<void(const Expression&)>& visit) const;
};

}  // namespace bbg::ask
