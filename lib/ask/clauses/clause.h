// A clause is one way for a rule's body to hold: a conjunction with no `or` in it, whose variables are
// numbered. `a[x], (b[x] or c[x])` has two.
#pragma once

#include "bbg/ask/database.h"
#include "bbg/ask/syntax/program.h"

namespace bbg::ask {

struct Atom {
  Relation* rows = nullptr;  ///< Null for a rule.
  std::string name;          ///< Of the rule or the stored relation; empty for any other.
  std::vector<Argument> arguments;
  std::vector<Projection> sources;  ///< What `rows` is made from.

  [[nodiscard]] bool is_rule() const { return rows == nullptr; }
  [[nodiscard]] bool is_stored() const { return rows != nullptr && !name.empty(); }
};

/// A part of a clause that is not a plain atom: `x = e`, `x in e`, a test, or `not` of an atom. It binds at
/// most one variable, once its `inputs` are bound.
struct Condition {
  enum class Kind { equals, among, is_true, absent };

  Kind kind = Kind::is_true;
  bool is_negated = false;
  VariableSet inputs;
  Variable subject{};  ///< The `x` of `x = e` (`equals`) or `x in e` (`among`).
  Expression expression;
  Atom atom;  ///< For `absent`: the atom that must have no match.

  [[nodiscard]] bool has_subject() const { return kind == Kind::equals || kind == Kind::among; }
  [[nodiscard]] bool binds() const { return has_subject() && !is_negated; }
  [[nodiscard]] VariableSet variables() const {
    return has_subject() ? inputs | VariableSet{subject} : inputs;
  }
};

struct Clause {
  std::map<std::string, Variable, std::less<>> variables;
  std::vector<std::string> names;  ///< Of all variables, by number.
  std::vector<Variable> head;
  VariableSet joined;  ///< What the join binds. Other variables are computed from each of its matches.
  bool counts_matches = false;
  std::vector<Atom> atoms;
  /// In written order, except that each condition comes after those that bind its inputs.
  std::vector<Condition> conditions;
  std::vector<std::unique_ptr<Relation>> own_relations;
};

/// Splits a rule's body into clauses. Throws `invalid_input` for a variable that nothing binds, and for an
/// unknown stored relation or column.
[[nodiscard]] std::vector<Clause> clauses_of(const std::vector<HeadColumn>& head, const Goal& body,
                                             Database& database, Searchables* searchables = nullptr);

}  // namespace bbg::ask
