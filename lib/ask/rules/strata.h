// The order in which a program's rules can be evaluated.
#pragma once

#include "bbg/ask/syntax/program.h"

namespace bbg::ask {

/// Rules that depend on each other, or one name's that do not.
struct Stratum {
  std::vector<const Rule*> rules;  ///< In the order that they are written.
  bool is_recursive = false;
};

/// Only what the result needs, each stratum after all that it reads, and so the result's last. They point
/// into `program`. Throws `invalid_input` if a rule that is called is missing or has other columns, or if a
/// cycle passes through `not`, an algorithm, or any aggregate but min and max.
[[nodiscard]] std::vector<Stratum> stratify(const Program& program);

}  // namespace bbg::ask
