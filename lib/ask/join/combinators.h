// Building blocks for join constraints: intersection, union, ignoring variables, and membership in a list.
#pragma once

#include <iterator>
#include <utility>

#include "bbg/ask/join/constraint.h"

namespace bbg::ask {

/// All of its parts hold. The one with the least estimate proposes and the others confirm, which is what
/// makes the join optimal in the worst case.
template <class Term>
class Intersection final : public Constraint<Term> {
 public:
  explicit Intersection(std::vector<AnyConstraint<Term>> parts) : parts_(std::move(parts)) {
    for (const AnyConstraint<Term>& part : parts_) {
      variables_ = variables_ | part->variables();
      for (VariableSet left = part->variables(); !left.empty();) users_of(left.take()).push_back(part.get());
    }
  }

  [[nodiscard]] VariableSet variables() const override { return variables_; }

  bool admits(const Binding<Term>& binding) override {
    return std::ranges::all_of(parts_,
                               [&](const AnyConstraint<Term>& part) { return part->admits(binding); });
  }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    return narrowest(variable, binding).estimate;
  }

  void propose(Variable variable, const Binding<Term>& binding, std::vector<Term>& terms) override {
    propose_counting(variable, binding, terms);
  }

  /// Returns how many terms there were before the other parts confirmed them.
  std::size_t propose_counting(Variable variable, const Binding<Term>& binding, std::vector<Term>& terms) {
    Constraint<Term>* proposer = narrowest(variable, binding).part;
    if (proposer == nullptr) fail_unlisted();
    proposer->propose(variable, binding, terms);
    const std::size_t offered = terms.size();
    confirm_without(proposer, variable, binding, terms);
    return offered;
  }

  void confirm(Variable variable, const Binding<Term>& binding, std::vector<Term>& terms) override {
    confirm_without(nullptr, variable, binding, terms);
  }

 private:
  struct Offer {
    Constraint<Term>* part = nullptr;
    std::optional<std::size_t> estimate;
  };

  std::vector<Constraint<Term>*>& users_of(Variable variable) {
    return users_.at(static_cast<std::size_t>(variable));
  }

  Offer narrowest(Variable variable, const Binding<Term>& binding) {
    Offer best;
    for (Constraint<Term>* part : users_of(variable)) {
      const std::optional<std::size_t> size = part->estimate(variable, binding);
      if (size && (!best.estimate || *size < *best.estimate)) best = {part, size};
    }
    return best;
  }

  void confirm_without(const Constraint<Term>* proposer, Variable variable, const Binding<Term>& binding,
                       std::vector<Term>& terms) {
    for (Constraint<Term>* part : users_of(variable)) {
      if (part != proposer && !terms.empty()) part->confirm(variable, binding, terms);
    }
  }

  std::vector<AnyConstraint<Term>> parts_;
  VariableSet variables_;
  std::array<std::vector<Constraint<Term>*>, max_variables> users_;
};

/// Any of its parts holds. A part that the binding rules out is skipped, or a solution could mix the values
/// of two parts.
template <class Term>
class Union final : public Constraint<Term> {
 public:
  /// Throws `invalid_input` unless there are parts, and all have the same variables.
  explicit Union(std::vector<AnyConstraint<Term>> parts) : parts_(std::move(parts)) {
    if (parts_.empty() ||
        std::ranges::adjacent_find(parts_, std::not_equal_to(), &Constraint<Term>::variables) != parts_.end())
      fail(ErrorKind::invalid_input,
           "alternatives must have the same variables; ignore those that only some have");
  }

  [[nodiscard]] VariableSet variables() const override { return parts_.front()->variables(); }

  bool admits(const Binding<Term>& binding) override {
    return std::ranges::any_of(parts_,
                               [&](const AnyConstraint<Term>& part) { return part->admits(binding); });
  }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    std::size_t sum = 0;
    for (const AnyConstraint<Term>& part : parts_) {
      const std::optional<std::size_t> size = part->admits(binding) ? part->estimate(variable, binding) : 0;
      if (!size) return std::nullopt;
      sum += std::min(*size, SIZE_MAX - sum);
    }
    return sum;
  }

  void propose(Variable variable, const Binding<Term>& binding, std::vector<Term>& terms) override {
    terms = unite(binding, [&](Constraint<Term>& part, std::vector<Term>& own) {
      part.propose(variable, binding, own);
    });
  }

  void confirm(Variable variable, const Binding<Term>& binding, std::vector<Term>& terms) override {
    terms = unite(binding, [&](Constraint<Term>& part, std::vector<Term>& own) {
      part.confirm(variable, binding, own = terms);
    });
  }

 private:
  template <class Fill>
  std::vector<Term> unite(const Binding<Term>& binding, const Fill& fill) {
    std::vector<Term> all;
    for (const AnyConstraint<Term>& part : parts_) {
      if (!part->admits(binding)) continue;
      std::vector<Term> own;
      fill(*part, own);
      const std::vector<Term> earlier = std::exchange(all, {});
      std::ranges::set_union(earlier, own, std::back_inserter(all));
    }
    return all;
  }

  std::vector<AnyConstraint<Term>> parts_;
};

/// Wraps a constraint so that the ignored variables are wildcards in it: they join with nothing, not even
/// with themselves.
template <class Term>
class Ignoring final : public Constraint<Term> {
 public:
  Ignoring(const VariableSet& ignored, AnyConstraint<Term> inner)
      : ignored_(ignored), inner_(std::move(inner)) {}

  [[nodiscard]] VariableSet variables() const override { return inner_->variables() - ignored_; }
  bool admits(const Binding<Term>& binding) override { return inner_->admits(masked(binding)); }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    return inner_->estimate(variable, masked(binding));
  }

  void propose(Variable variable, const Binding<Term>& binding, std::vector<Term>& terms) override {
    inner_->propose(variable, masked(binding), terms);
  }

  void confirm(Variable variable, const Binding<Term>& binding, std::vector<Term>& terms) override {
    inner_->confirm(variable, masked(binding), terms);
  }

 private:
  /// Unbinds the ignored variables, which another constraint may have bound.
  [[nodiscard]] Binding<Term> masked(Binding<Term> binding) const {
    for (VariableSet left = ignored_; !left.empty();) binding.unbind(left.take());
    return binding;
  }

  VariableSet ignored_;
  AnyConstraint<Term> inner_;
};

/// A variable is one of some terms.
template <class Term>
class Membership final : public Constraint<Term> {
 public:
  /// `members` may be in any order, and may repeat.
  Membership(Variable variable, std::vector<Term> members)
      : variable_(variable), members_(std::move(members)) {
    sort_distinct(members_);
  }

  [[nodiscard]] VariableSet variables() const override { return {variable_}; }

  bool admits(const Binding<Term>& binding) override {
    return !binding.has(variable_) || std::ranges::binary_search(members_, binding[variable_]);
  }

  std::optional<std::size_t> estimate(Variable /*variable*/, const Binding<Term>& /*binding*/) override {
    return members_.size();
  }
  void propose(Variable /*variable*/, const Binding<Term>& /*binding*/, std::vector<Term>& terms) override {
    terms = members_;
  }

 private:
  Variable variable_;
  std::vector<Term> members_;
};

template <class Term>
[[nodiscard]] AnyConstraint<Term> member_of(Variable variable, std::vector<Term> members) {
  return std::make_unique<Membership<Term>>(variable, std::move(members));
}

template <class Term>
[[nodiscard]] AnyConstraint<Term> equal_to(Variable variable, const Term& term) {
  return member_of(variable, std::vector{term});
}

template <class Term>
[[nodiscard]] AnyConstraint<Term> ignoring(const VariableSet& ignored, AnyConstraint<Term> inner) {
  return std::make_unique<Ignoring<Term>>(ignored, std::move(inner));
}

template <template <class> class Combination, class Term, class... More>
[[nodiscard]] AnyConstraint<Term> combine(AnyConstraint<Term> first, More... more) {
  std::vector<AnyConstraint<Term>> parts;
  parts.push_back(std::move(first));
  (parts.push_back(std::move(more)), ...);
  return std::make_unique<Combination<Term>>(std::move(parts));
}

template <class Term, class... More>
[[nodiscard]] AnyConstraint<Term> intersection_of(AnyConstraint<Term> first, More... more) {
  return combine<Intersection>(std::move(first), std::move(more)...);
}

template <class Term, class... More>
[[nodiscard]] AnyConstraint<Term> union_of(AnyConstraint<Term> first, More... more) {
  return combine<Union>(std::move(first), std::move(more)...);
}

}  // namespace bbg::ask
