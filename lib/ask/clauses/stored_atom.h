// Matches a goal's arguments with the columns of the stored relation that it names.
#pragma once

#include "bbg/ask/database.h"
#include "bbg/ask/syntax/program.h"

namespace bbg::ask {

/// The schema of the relation that `goal` names. If there is none, throws at the goal's place, suggesting a
/// near name.
[[nodiscard]] Schema schema_in(Database& database, const Goal& goal);

/// Puts `written`, which has an entry for each of the goal's arguments, in the schema's order. Columns that
/// `*name{...}` leaves out get wildcards.
[[nodiscard]] std::vector<Argument> in_column_order(const Goal& goal, const Schema& schema,
                                                    std::vector<Argument> written);

struct StoredAtom {
  Projection projection;            ///< The key, and the columns whose arguments are not wildcards.
  std::vector<Argument> arguments;  ///< One for each column of `projection`.
  std::size_t key_columns = 0;

  /// `written` has an entry for each of the goal's arguments, in the goal's order.
  [[nodiscard]] static StoredAtom of(Database& database, const Goal& goal, std::vector<Argument> written);
};

}  // namespace bbg::ask
