#include "bbg/ask/clauses/stored_atom.h"

#include "bbg/base/text.h"

namespace bbg::ask {

std::vector<Argument> in_column_order(const Goal& goal, const Schema& schema, std::vector<Argument> written) {
  if (!goal.columns) {
    if (written.size() < schema.key_columns || written.size() > schema.columns.size())
      goal.place.fail(quote(goal.name), " has the columns ", join(schema.columns, ", "),
                      "; give at least the first ", schema.key_columns, " in order, or name some in {...}");
    return written;
  }
  std::vector<Argument> arguments(schema.columns.size());
  for (std::size_t i = 0; const std::string& name : *goal.columns) {
    const auto column = std::ranges::find(schema.columns, name);
    if (column == schema.columns.end())
      goal.place.fail(quote(goal.name), " has no column ", quote(name), "; it has ",
                      join(schema.columns, ", "));
    arguments[static_cast<std::size_t>(column - schema.columns.begin())] = written[i++];
  }
  return arguments;
}

Schema schema_in(Database& database, const Goal& goal) {
  if (std::optional<Schema> found = database.schema_of(goal.name)) return std::move(*found);
  const std::vector<std::string> names = database.relation_names();
  goal.place.fail("there is no stored relation ", quote(goal.name),
                  suggestion(goal.name, std::vector<std::string_view>(names.begin(), names.end())));
}

StoredAtom StoredAtom::of(Database& database, const Goal& goal, std::vector<Argument> written) {
  const Schema schema = schema_in(database, goal);
  StoredAtom atom{{goal.name}, {}, schema.key_columns};
  for (std::size_t column = 0; const Argument& argument : in_column_order(goal, schema, std::move(written))) {
    if (column < schema.key_columns || argument != Argument()) {
      atom.projection.columns |= 1U << column;
      atom.arguments.push_back(argument);
    }
    ++column;
  }
  return atom;
}

}  // namespace bbg::ask
