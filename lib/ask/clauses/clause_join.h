// Combines the atoms and conditions of a clause into one constraint for the join, which either chooses its
// order from estimates or follows a plan.
#pragma once

#include "bbg/ask/explanation.h"

namespace bbg::ask {

struct JoinPart {
  AnyConstraint<Term> constraint;
  const Relation* rows = nullptr;  ///< Null for a condition.
  bool is_stored = false;

  [[nodiscard]] bool is_in_memory() const { return rows != nullptr && rows->is_in_memory(); }
};

struct JoinSteering {
  std::vector<JoinStep>* steps = nullptr;  ///< The plan. If null, estimates make every choice.
  bool may_add_steps = false;              ///< Whether a missing step is chosen by estimates and appended.
  JoinCounts* counts = nullptr;
};

/// The returned constraint throws `malformed` when it reaches a step of the plan that is missing or does not
/// fit.
[[nodiscard]] AnyConstraint<Term> join_parts(std::vector<JoinPart> parts, const JoinSteering& steering,
                                             Budget& budget);

}  // namespace bbg::ask
