// The Atreides join: a depth-first search that binds one variable at a time. It has no plan. The next
// variable is the one with the least estimate under the binding so far, so a hub and a leaf of one graph each
// get the order that suits them.
#pragma once

#include <iterator>
#include <utility>

#include "bbg/ask/join/constraint.h"

namespace bbg::ask {

/// Finds each solution once, and only when it is asked for. It is a range of bindings, good for one pass.
template <class Term>
class Join {
 public:
  explicit Join(AnyConstraint<Term> constraint)
      : constraint_(std::move(constraint)), variables_(constraint_->variables()) {}

  /// Moves to the next solution. Throws `invalid_input` if no constraint can propose any of the variables
  /// left.
  [[nodiscard]] bool next() {
    if (!(std::exchange(started_, true) ? try_next_term() : constraint_->admits(binding_))) return false;
    while (binding_.bound() != variables_) {
      open_level();
      if (!try_next_term()) return false;
    }
    return true;
  }

  [[nodiscard]] const Binding<Term>& binding() const { return binding_; }

  struct Iterator {
    using value_type = Binding<Term>;
    using difference_type = std::ptrdiff_t;

    const Binding<Term>& operator*() const { return join->binding(); }
    Iterator& operator++() {
      if (!join->next()) join = nullptr;
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return join == nullptr; }

    Join* join;
  };

  [[nodiscard]] Iterator begin() { return ++Iterator{this}; }
  [[nodiscard]] static std::default_sentinel_t end() { return {}; }

 private:
  struct Level {
    Variable variable{};
    std::vector<Term> terms;
    std::size_t tried = 0;
  };

  Variable narrowest_variable() {
    Variable best{};
    std::optional<std::size_t> least;
    for (VariableSet left = variables_ - binding_.bound(); !left.empty();) {
      const Variable variable = left.take();
      const std::optional<std::size_t> size = constraint_->estimate(variable, binding_);
      if (!size || (least && *size >= *least)) continue;
      best = variable;
      least = size;
    }
    if (!least) fail_unlisted();
    return best;
  }

  void open_level() {
    const Variable variable = narrowest_variable();
    Level& level = levels_.at(depth_++);
    level.variable = variable;
    level.tried = 0;
    level.terms.clear();
    constraint_->propose(variable, binding_, level.terms);
  }

  /// Binds the next untried term, backing out of levels that have none left. Returns false when the search is
  /// over.
  bool try_next_term() {
    for (; depth_ > 0; --depth_) {
      Level& level = levels_[depth_ - 1];
      if (level.tried < level.terms.size()) {
        binding_.bind(level.variable, level.terms[level.tried++]);
        return true;
      }
      binding_.unbind(level.variable);
    }
    return false;
  }

  AnyConstraint<Term> constraint_;
  VariableSet variables_;
  Binding<Term> binding_;
  std::array<Level, max_variables> levels_;  ///< Each keeps its memory from one visit to the next.
  std::size_t depth_ = 0;
  bool started_ = false;
};

}  // namespace bbg::ask
