// Regular paths over attributes, as SPARQL writes them: `a/b`, `a|b`, `a*`, `a+`, `a?` and `^a`. A name that
// is not a plain word goes in angle brackets.
#pragma once

#include <vector>

#include "bbg/ask/query_error.h"

namespace bbg::ask {

/// A parsed path. Only single steps are inverted: `^(a/b)` is stored as `^b/^a`.
struct PathPattern {
  enum class Kind { step, inverse_step, sequence, alternatives, any_times, at_least_once, at_most_once };

  Kind kind = Kind::step;
  std::string attribute;
  std::vector<PathPattern> parts;

  /// Throws `invalid_input` at `place`, which is where the string stands in the query.
  [[nodiscard]] static PathPattern parse(std::string_view text, const Place& place);

  /// The same path, walked from its end.
  [[nodiscard]] PathPattern inverse() const;
  /// Whether it leads from anything to itself in no steps.
  [[nodiscard]] bool can_be_empty() const;

  bool operator==(const PathPattern&) const = default;
};

}  // namespace bbg::ask
