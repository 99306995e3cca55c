// Variables, bindings, and Constraint: the interface through which a relation takes part in the join of
// join.h. `Term` is any ordered type of values.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <memory>
#include <optional>
#include <vector>

#include "bbg/base/error.h"
#include "bbg/base/sort.h"

namespace bbg::ask {

inline constexpr std::size_t max_variables = 64;

/// A number below `max_variables`. Using any other throws std::out_of_range.
enum class Variable : std::size_t {};

class VariableSet {
 public:
  VariableSet() = default;
  VariableSet(std::initializer_list<Variable> variables) {
    for (const Variable variable : variables) insert(variable);
  }

  [[nodiscard]] bool empty() const { return bits_.none(); }
  [[nodiscard]] std::size_t size() const { return bits_.count(); }
  [[nodiscard]] bool contains(Variable variable) const {
    return bits_.test(static_cast<std::size_t>(variable));
  }
  void insert(Variable variable) { bits_.set(static_cast<std::size_t>(variable)); }
  void erase(Variable variable) { bits_.reset(static_cast<std::size_t>(variable)); }

  /// Removes and returns the lowest variable. The set must not be empty.
  Variable take() {
    const auto lowest = static_cast<Variable>(std::countr_zero(bits_.to_ullong()));
    erase(lowest);
    return lowest;
  }

  VariableSet operator|(const VariableSet& other) const { return VariableSet(bits_ | other.bits_); }
  VariableSet operator-(const VariableSet& other) const { return VariableSet(bits_ & ~other.bits_); }
  bool operator==(const VariableSet&) const = default;

 private:
  explicit VariableSet(std::bitset<max_variables> bits) : bits_(bits) {}

  std::bitset<max_variables> bits_;
};

template <class Term>
class Binding {
 public:
  [[nodiscard]] const VariableSet& bound() const { return bound_; }
  [[nodiscard]] bool has(Variable variable) const { return bound_.contains(variable); }
  /// `variable` must be bound.
  const Term& operator[](Variable variable) const { return terms_.at(static_cast<std::size_t>(variable)); }

  void bind(Variable variable, const Term& term) {
    bound_.insert(variable);
    terms_.at(static_cast<std::size_t>(variable)) = term;
  }
  void unbind(Variable variable) { bound_.erase(variable); }

 private:
  VariableSet bound_;
  std::array<Term, max_variables> terms_{};
};

/// A condition on some variables. No method may drop a term or binding that leads to a solution. It may let
/// through one that leads to none, unless the call settles the constraint's last unbound variable. The
/// `variable` argument is always one of `variables()`, and unbound. Lists of terms are ascending and
/// distinct.
template <class Term>
class Constraint {
 public:
  using Terms = std::vector<Term>;

  virtual ~Constraint() = default;

  [[nodiscard]] virtual VariableSet variables() const = 0;

  /// Whether the binding can be part of a solution.
  [[nodiscard]] virtual bool admits(const Binding<Term>& binding) = 0;

  /// About how many terms `propose` would give, or nullopt if the constraint cannot list them and can only
  /// confirm.
  [[nodiscard]] virtual std::optional<std::size_t> estimate(Variable variable,
                                                            const Binding<Term>& binding) = 0;

  /// Fills the empty `terms` with candidates for `variable`. Called only if `estimate` gave a number.
  virtual void propose(Variable variable, const Binding<Term>& binding, Terms& terms) = 0;

  /// Removes terms that do not fit. Its cost should grow with their number, and not with the relation's size.
  virtual void confirm(Variable variable, const Binding<Term>& binding, Terms& terms) {
    Binding<Term> trial = binding;
    std::erase_if(terms, [&](const Term& term) {
      trial.bind(variable, term);
      return !admits(trial);
    });
  }
};

template <class Term>
using AnyConstraint = std::unique_ptr<Constraint<Term>>;

[[noreturn]] inline void fail_unlisted() {
  fail(ErrorKind::invalid_input, "nothing in the query lists the values of a variable");
}

}  // namespace bbg::ask
