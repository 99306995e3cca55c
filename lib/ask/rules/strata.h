// The order in which a program's rules can be evaluated.
#pragma once

#include "bbg/ask/syntax/program.h"

namespace bbg::ask {

/// Rules that are evaluated together: those that call each other in a cycle, or else all the rules of one
/// name.
struct Stratum {
  std::vector<const Rule*> rules;  ///< In the order that they are written.
  bool is_recursive = false;
};

/// The strata that the result needs, each after all that it reads, so the result's is last. They point into
/// `program`. Throws `invalid_input` if a called rule is missing or has other columns, or if a cycle passes
/// through `not`, an algorithm, or any aggregate but min and max.
[[nodiscard]] std::vector<Stratum> stratify(const Program& program);

}  // namespace bbg::ask
