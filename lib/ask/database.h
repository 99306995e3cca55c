// The interface that a query runs against: named relations that can take part in a join. Not thread-safe.
#pragma once

#include <span>

#include "bbg/ask/dictionary.h"
#include "bbg/ask/join/constraint.h"

namespace bbg::ask {

/// A wildcard, a variable or a constant.
using Argument = std::variant<std::monostate, Variable, Term>;

[[nodiscard]] inline VariableSet variables_in(std::span<const Argument> arguments) {
  VariableSet found;
  for (const Argument& argument : arguments) {
    if (const auto* variable = std::get_if<Variable>(&argument)) found.insert(*variable);
  }
  return found;
}

/// The argument's constant or bound value, or nullopt for a wildcard or an unbound variable.
[[nodiscard]] inline std::optional<Term> term_in(const Argument& argument, const Binding<Term>& binding) {
  if (const auto* term = std::get_if<Term>(&argument)) return *term;
  const auto* variable = std::get_if<Variable>(&argument);
  return variable != nullptr && binding.has(*variable) ? std::optional(binding[*variable]) : std::nullopt;
}

/// The two highest estimates, which a join chooses last: for the nodes of a path, which are not counted
/// because that would read them all, and for a condition whose evaluation fails.
inline constexpr std::size_t unknown_estimate = SIZE_MAX - 1;
inline constexpr std::size_t faulty_estimate = SIZE_MAX;

class Relation {
 public:
  virtual ~Relation() = default;

  /// The constraint that `arguments`, one for each column, match a row. The relation must outlive it, and not
  /// change while it is in use.
  [[nodiscard]] virtual AnyConstraint<Term> matching(std::vector<Argument> arguments, Budget& budget) = 0;

  /// Whether using it reads nothing more from the database.
  [[nodiscard]] virtual bool is_in_memory() const { return false; }
};

struct Schema {
  std::vector<std::string> columns;  ///< At most 32.
  std::size_t key_columns = 0;       ///< How many leading columns identify a row.
};

/// Some columns of a stored relation, always with its key.
struct Projection {
  std::string relation;
  std::uint32_t columns = 0;  ///< Bit i is set if column i is included.

  [[nodiscard]] bool has(std::size_t column) const { return (columns >> column & 1) != 0; }
  [[nodiscard]] std::size_t width() const { return static_cast<std::size_t>(std::popcount(columns)); }

  auto operator<=>(const Projection&) const = default;
};

class Database {
 public:
  /// Keeps a reference to `terms`. Rows of two databases can be compared only if they share a dictionary.
  explicit Database(Dictionary& terms) : budget(terms.budget), terms_(terms) {}
  virtual ~Database() = default;

  /// The columns of a stored relation, or nullopt if none has this name.
  [[nodiscard]] virtual std::optional<Schema> schema_of(std::string_view name) = 0;
  /// The returned relation is valid as long as the Database.
  [[nodiscard]] virtual Relation& rows_of(const Projection& projection) = 0;
  /// The names of all stored relations, for "did you mean" in messages.
  [[nodiscard]] virtual std::vector<std::string> relation_names() = 0;

  [[nodiscard]] Term term_of(const Datum& value) { return terms_.term_of(value); }
  [[nodiscard]] const Datum& value_of(Term term) { return terms_.value_of(term); }

  Budget& budget;

 private:
  Dictionary& terms_;
};

}  // namespace bbg::ask
