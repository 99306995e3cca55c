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

/// Evaluates an argument each time that it is asked for, and not otherwise.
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
  /// Throws `invalid_input`, with no place.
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
  std::size_t depth = 0;  ///< Of calls.

  /// Checks the name and the number of arguments.
  [[nodiscard]] static Expression call_of(std::string_view name, std::vector<Expression> arguments,
                                          const Place& place);

  using Lookup = std::function<Datum(const Expression& variable)>;
  /// A fault has the place of the call that it arose in.
  [[nodiscard]] Datum evaluate(const Lookup& lookup, Budget& budget) const;
  /// The same, where a variable is a fault.
  [[nodiscard]] Datum evaluate(Budget& budget) const;

  /// Roughly the memory that it takes.
  [[nodiscard]] std::uint64_t size() const;

  void visit_variables(const std::function<void(const Expression&)>& visit) const;
};

}  // namespace bbg::ask
