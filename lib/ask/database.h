// What a query runs against. One thread uses it at a time.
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

/// Nothing for a wildcard, or a variable that is not bound.
[[nodiscard]] inline std::optional<Term> term_in(const Argument& argument, const Binding<Term>& binding) {
  if (const auto* term = std::get_if<Term>(&argument)) return *term;
  const auto* variable = std::get_if<Variable>(&argument);
  return variable != nullptr && binding.has(*variable) ? std::optional(binding[*variable]) : std::nullopt;
}

/// The two highest estimates: for all the nodes of a relation that has not been read, and for a condition
/// that is at fault.
inline constexpr std::size_t unknown_estimate = SIZE_MAX - 1;
inline constexpr std::size_t faulty_estimate = SIZE_MAX;

class Relation {
 public:
  virtual ~Relation() = default;

  /// One argument for each column. The relation must outlive the result, and not change while that is in use.
  [[nodiscard]] virtual AnyConstraint<Term> matching(std::vector<Argument> arguments, Budget& budget) = 0;

  /// Whether using it reads nothing more from the database.
  [[nodiscard]] virtual bool is_in_memory() const { return false; }
};

struct Schema {
  std::vector<std::string> columns;  ///< At most 32.
  std::size_t key_columns = 0;       ///< So many of the first columns tell its rows apart.
};

/// Some columns of a stored relation, always with its key.
struct Projection {
  std::string relation;
  std::uint32_t columns = 0;  ///< A bit for each, from the lowest.

  [[nodiscard]] bool has(std::size_t column) const { return (columns >> column & 1) != 0; }
  [[nodiscard]] std::size_t width() const { return static_cast<std::size_t>(std::popcount(columns)); }

  auto operator<=>(const Projection&) const = default;
};

class Database {
 public:
  /// `terms` must outlive it. Two databases can be compared only if they share that.
  explicit Database(Dictionary& terms) : budget(terms.budget), terms_(terms) {}
  virtual ~Database() = default;

  /// Nothing if there is no relation of this name.
  [[nodiscard]] virtual std::optional<Schema> schema_of(std::string_view name) = 0;
  /// It lasts as long as the Database.
  [[nodiscard]] virtual Relation& rows_of(const Projection& projection) = 0;
  /// For suggestions.
  [[nodiscard]] virtual std::vector<std::string> relation_names() = 0;

  [[nodiscard]] Term term_of(const Datum& value) { return terms_.term_of(value); }
  [[nodiscard]] const Datum& value_of(Term term) { return terms_.value_of(term); }

  Budget& budget;

 private:
  Dictionary& terms_;
};

}  // namespace bbg::ask
