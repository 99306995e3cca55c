// What a query runs against. One thread uses it at a time.
#pragma once

#include <map>
#include <span>

#include "bbg/ask/constraint.h"
#include "bbg/ask/datum.h"

namespace bbg::ask {

/// A value's number in one query. Their order is that of first use, so no result may depend on it.
enum class Term : std::uint32_t {};

/// A wildcard, a variable or a constant.
using Argument = std::variant<std::monostate, Variable, Term>;

[[nodiscard]] VariableSet variables_in(std::span<const Argument> arguments);

/// Nothing for a wildcard, or a variable that is not bound.
[[nodiscard]] inline std::optional<Term> term_in(const Argument& argument, const Binding<Term>& binding) {
  if (const auto* term = std::get_if<Term>(&argument)) return *term;
  const auto* variable = std::get_if<Variable>(&argument);
  return variable != nullptr && binding.has(*variable) ? std::optional(binding[*variable]) : std::nullopt;
}

class Relation {
 public:
  virtual ~Relation() = default;

  /// One argument for each column. The relation must outlive the result, and not change while that is in use.
  [[nodiscard]] virtual AnyConstraint<Term> matching(std::vector<Argument> arguments) = 0;
};

struct StoredRelation {
  Relation* rows = nullptr;
  std::vector<std::string> columns;
  std::size_t key_columns = 0;  ///< So many of the first columns tell its rows apart.
};

/// Is told of a query's costs, and stops it by throwing.
class Budget {
 public:
  virtual ~Budget() = default;

  virtual void work(std::size_t /*steps*/) {}
  /// More memory is in use, until the query ends.
  virtual void hold(std::size_t /*bytes*/) {}
};

class Database {
 public:
  /// `costs` must outlive it.
  explicit Database(Budget& costs) : budget(costs) {}
  virtual ~Database() = default;

  /// Nothing if there is none of this name.
  [[nodiscard]] virtual std::optional<StoredRelation> relation(std::string_view name) = 0;
  /// For suggestions.
  [[nodiscard]] virtual std::vector<std::string> relation_names() = 0;

  /// Equal values have equal terms.
  [[nodiscard]] virtual Term term_of(const Datum& value);
  /// It lasts as long as the Database.
  [[nodiscard]] virtual const Datum& value_of(Term term) {
    return *values_.at(static_cast<std::size_t>(term));
  }

  Budget& budget;

 private:
  std::map<Datum, Term> terms_;
  std::vector<const Datum*> values_;
};

}  // namespace bbg::ask
