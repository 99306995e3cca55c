#include "bbg/ask/clauses/clause_join.h"

#include <cassert>

#include "bbg/ask/join/combinators.h"

namespace bbg::ask {
namespace {

/// Charges the join's work to the budget, and counts it.
class Meter {
 public:
  Meter(Budget& budget, JoinCounts* counts, std::size_t parts)
      : budget_(budget), counts_(counts), parts_(parts) {}

  void note_estimate() { budget_.work(1 + parts_ / 8); }

  void note_proposal(Variable variable, const Binding<Term>& binding, std::size_t offered, std::size_t kept) {
    budget_.work((1 + std::uint64_t{offered}) * (1 + parts_ / 8));
    if (counts_ == nullptr) return;
    const std::size_t depth = binding.bound().size();
    counts_->depths.resize(std::max(counts_->depths.size(), depth + 1));
    VariableCounts& counts = counts_->depths[depth][variable];
    ++counts.chosen;
    counts.values += kept;
  }

 private:
  Budget& budget_;
  JoinCounts* counts_;
  std::size_t parts_;
};

class AdaptiveJoin final : public Constraint<Term> {
 public:
  AdaptiveJoin(std::vector<AnyConstraint<Term>> parts, const Meter& meter)
      : all_(std::move(parts)), meter_(meter) {}

  [[nodiscard]] VariableSet variables() const override { return all_.variables(); }
  bool admits(const Binding<Term>& binding) override { return all_.admits(binding); }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    meter_.note_estimate();
    return all_.estimate(variable, binding);
  }

  void propose(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    const std::size_t offered = all_.propose_counting(variable, binding, terms);
    assert(is_sorted_distinct(terms));
    meter_.note_proposal(variable, binding, offered, terms.size());
  }

 private:
  Intersection<Term> all_;
  Meter meter_;
};

/// Follows a plan. What it reads depends on the plan and the data, and not on the order in which it tries
/// values, so a verifier reads just what the prover did.
class PlannedJoin final : public Constraint<Term> {
 public:
  PlannedJoin(std::vector<JoinPart> parts, const JoinSteering& steering, const Meter& meter)
      : parts_(std::move(parts)),
        steps_(*steering.steps),
        may_add_steps_(steering.may_add_steps),
        meter_(meter) {
    for (const JoinPart& part : parts_) variables_ = variables_ | part.constraint->variables();
    for (const bool is_in_memory : {true, false}) {
      for (JoinPart& part : parts_) {
        if (part.is_in_memory() == is_in_memory) cheapest_first_.push_back(&part);
      }
    }
  }

  [[nodiscard]] VariableSet variables() const override { return variables_; }

  bool admits(const Binding<Term>& binding) override {
    return std::ranges::all_of(cheapest_first_,
                               [&](JoinPart* part) { return part->constraint->admits(binding); });
  }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    return step_at(binding).variable == variable ? std::optional(0) : std::nullopt;
  }

  void propose(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    const JoinPart& lister = lister_of(step_at(binding), binding);
    lister.constraint->propose(variable, binding, terms);
    assert(is_sorted_distinct(terms));
    const std::size_t offered = terms.size();
    for (JoinPart* part : cheapest_first_) {
      if (part != &lister && !terms.empty() && uses(*part, variable))
        part->constraint->confirm(variable, binding, terms);
    }
    meter_.note_proposal(variable, binding, offered, terms.size());
  }

 private:
  static bool uses(const JoinPart& part, Variable variable) {
    return part.constraint->variables().contains(variable);
  }

  static std::optional<std::size_t> offer_of(JoinPart& part, Variable variable,
                                             const Binding<Term>& binding) {
    return uses(part, variable) ? part.constraint->estimate(variable, binding) : std::nullopt;
  }

  JoinStep step_at(const Binding<Term>& binding) {
    const std::size_t depth = binding.bound().size();
    if (depth == steps_.size() && may_add_steps_) steps_.push_back(narrowest_step(binding));
    if (depth >= steps_.size() || steps_[depth].lister >= parts_.size() ||
        binding.has(steps_[depth].variable) ||
        !uses(parts_[to_size(steps_[depth].lister)], steps_[depth].variable))
      fail(ErrorKind::malformed, "its plan does not fit its query");
    return steps_[depth];
  }

  JoinStep narrowest_step(const Binding<Term>& binding) {
    JoinStep best;
    std::optional<std::size_t> least;
    for (VariableSet left = variables_ - binding.bound(); !left.empty();) {
      const Variable variable = left.take();
      for (std::size_t part = 0; part < parts_.size(); ++part) {
        const std::optional<std::size_t> size = offer_of(parts_[part], variable, binding);
        if (!size || (least && *size >= *least)) continue;
        best = {variable, part};
        least = size;
      }
    }
    if (!least) fail_unlisted();
    return best;
  }

  JoinPart& lister_of(const JoinStep& step, const Binding<Term>& binding) {
    // A stored relation can always list, and a verifier has no estimate for it.
    const auto offer = [&](JoinPart& part) {
      const bool is_stored = part.is_stored && !part.is_in_memory() && uses(part, step.variable);
      return is_stored ? unknown_estimate : offer_of(part, step.variable, binding);
    };
    JoinPart* lister = &parts_[to_size(step.lister)];
    std::optional<std::size_t> least = offer(*lister);
    for (JoinPart* part : cheapest_first_) {
      // Among parts in memory the choice reads nothing, so it can follow the data and keep the join optimal.
      // Otherwise another part stands in only for a condition that is at fault for this binding.
      if (least.value_or(faulty_estimate) != faulty_estimate &&
          !(lister->is_in_memory() && part->is_in_memory()))
        continue;
      const std::optional<std::size_t> size = offer(*part);
      if (!size || (least && *size >= *least)) continue;
      lister = part;
      least = size;
    }
    if (!least) fail_unlisted();
    return *lister;
  }

  std::vector<JoinPart> parts_;
  std::vector<JoinPart*> cheapest_first_;
  VariableSet variables_;
  std::vector<JoinStep>& steps_;
  bool may_add_steps_;
  Meter meter_;
};

}  // namespace

AnyConstraint<Term> join_parts(std::vector<JoinPart> parts, const JoinSteering& steering, Budget& budget) {
  const Meter meter(budget, steering.counts, parts.size());
  if (steering.steps != nullptr) return std::make_unique<PlannedJoin>(std::move(parts), steering, meter);
  std::vector<AnyConstraint<Term>> constraints;
  constraints.reserve(parts.size());
  for (JoinPart& part : parts) constraints.push_back(std::move(part.constraint));
  return std::make_unique<AdaptiveJoin>(std::move(constraints), meter);
}

}  // namespace bbg::ask
