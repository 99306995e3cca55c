// Matches a goal's arguments with the columns of the stored relation that it names. Internal.
#pragma once

#include "bbg/ask/database.h"
#include "bbg/ask/syntax/program.h"

namespace bbg::ask {

/// Throws at the goal's place if there is no such relation, suggesting a near name.
[[nodiscard]] Schema schema_in(Database& database, const Goal& goal);

/// `written` stands for the goal's arguments. Columns that they leave out by name get wildcards.
[[nodiscard]] std::vector<Argument> in_column_order(const Goal& goal, const Schema& schema,
                                                    std::vector<Argument> written);

struct StoredAtom {
  Projection projection;            ///< The key, and the columns whose arguments are not wildcards.
  std::vector<Argument> arguments;  ///< One for each of those.
  std::size_t key_columns = 0;

  /// `written` stands for the goal's arguments.
  [[nodiscard]] static StoredAtom of(Database& database, const Goal& goal, std::vector<Argument> written);
};

}  // namespace bbg::ask
