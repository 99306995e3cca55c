#include "bbg/ask/algorithms/algorithm_input.h"

#include "bbg/ask/clauses/stored_atom.h"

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
  std::map<std::ptrdiff_t, Expression> by_column;
  const std::vector<std::string> columns =
      input.columns ? schema_in(database, input).columns : std::vector<std::string>();
  for (std::size_t i = 0; i < input.arguments.size(); ++i) {
    by_column.emplace(input.columns ? std::ranges::find(columns, input.columns->at(i)) - columns.begin()
                                    : std::ssize(by_column),
                      input.arguments[i]);
  }
  std::vector<HeadColumn> head;
  for (const auto& [column, argument] : by_column) {
    if (argument.kind == Expression::Kind::variable && head.size() < most_columns)
      head.push_back({argument.variable, Aggregate::none, argument.place});
  }
  return std::move(clauses_of(head, input, database).front());
}

}  // namespace bbg::ask
