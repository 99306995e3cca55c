// The tribles of a set, as a relation to join.
#pragma once

#include <variant>

#include "bbg/ask/join/constraint.h"
#include "bbg/tribleset/trible_set.h"

namespace bbg::ask {

/// One position of a pattern. An id stands for its GenId value, which is also what a variable in the place of
/// an id is bound to.
using TriblePart = std::variant<Variable, Id, Value>;

/// The constraint that (entity, attribute, value) is in `set`. It keeps a copy of the set, which takes
/// constant time. A variable may stand in several places.
[[nodiscard]] AnyConstraint<Value> matching(const TribleSet& set, const TriblePart& entity,
                                            const TriblePart& attribute, const TriblePart& value);

}  // namespace bbg::ask
