// Applies --typed and --type to the columns of a table.
#pragma once

#include "bbg/formats/facts/fact_reader.h"
#include "bbg/formats/facts/value_types.h"
#include "bbg/formats/tables/row_reader.h"

namespace bbg {

struct TypedColumn {
  std::string attribute;          ///< The header, without any suffix that is read as a type.
  std::optional<ValueType> type;  ///< Unset for cells that stay text, unless `infer_column_types` sets it.
};

/// The columns of `header`, with the types that `options` and the header itself declare. Throws
/// `invalid_input` if a --type does not name exactly one column.
[[nodiscard]] std::vector<TypedColumn> declared_columns(Cells header, const FactOptions& options);

/// Gives each column with no type the one that all its filled cells have, in the rest of `rows`. Warns
/// of a column that stays text though most of its cells have a type.
void infer_column_types(const TextInput& input, RowReader rows, std::span<TypedColumn> columns,
                        Reporter& reporter);

}  // namespace bbg
