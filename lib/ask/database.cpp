#include "bbg/ask/database.h"

#include "bbg/base/error.h"

namespace bbg::ask {

VariableSet variables_in(std::span<const Argument> arguments) {
  VariableSet found;
  for (const Argument& argument : arguments) {
    if (const auto* variable = std::get_if<Variable>(&argument)) found.insert(*variable);
  }
  return found;
}

Term Database::term_of(const Datum& value) {
  if (const auto known = terms_.find(value); known != terms_.end()) return known->second;
  if (values_.size() == UINT32_MAX) fail(ErrorKind::invalid_input, "the query has too many different values");
  budget.hold(value.size());
  const auto entry = terms_.emplace(value, static_cast<Term>(values_.size())).first;
  values_.push_back(&entry->first);
  return entry->second;
}

}  // namespace bbg::ask
