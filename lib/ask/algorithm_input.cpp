#include "bbg/ask/algorithm_input.h"

#include "bbg/ask/stored_atom.h"

namespace bbg::ask {
namespace {

std::size_t default_width(const Goal& input, std::size_t most_columns, const Program& program,
                          Database& database) {
  database.budget.work(program.rules.size());
  if (input.kind == Goal::Kind::rule)
    return std::ranges::find(program.rules, input.name, &Rule::name)->head.size();
  const auto [columns, keys] = schema_in(database, input);
  const bool is_weighted = keys < std::min(most_columns, columns.size()) && columns[keys] == "weight";
  return keys + (is_weighted ? 1 : 0);
}

}  // namespace

Clause input_clause(Goal input, std::size_t most_columns, const Program& program, Database& database) {
  if (input.arguments.empty()) {
    input.columns.reset();
    input.arguments.resize(default_width(input, most_columns, program, database));
    for (std::size_t i = 0; i < input.arguments.size(); ++i)
      input.arguments[i] = {Expression::Kind::variable, input.place, {}, concat('_', i)};
  }
  std::vector<HeadColumn> head;
  for (const Expression& argument : input.arguments) {
    if (argument.kind == Expression::Kind::variable && head.size() < most_columns)
      head.push_back({argument.variable, Aggregate::none, argument.place});
  }
  return std::move(clauses_of(head, input, database).front());
}

}  // namespace bbg::ask
