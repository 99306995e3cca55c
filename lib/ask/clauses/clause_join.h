// The parts of a clause as one constraint: adaptive, or held to a plan. Internal.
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
  std::vector<JoinStep>* steps = nullptr;  ///< Null leaves every choice to the estimates.
  bool may_add_steps = false;              ///< The first time at a depth, the estimates then choose for good.
  JoinCounts* counts = nullptr;
};

/// Using it throws `malformed` where a step is missing or does not fit.
[[nodiscard]] AnyConstraint<Term> join_parts(std::vector<JoinPart> parts, const JoinSteering& steering,
                                             Budget& budget);

}  // namespace bbg::ask
