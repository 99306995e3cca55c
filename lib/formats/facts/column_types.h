// Applies --typed and --type to the columns of a table.
#pragma once

#include "bbg/formats/facts/fact_reader.h"
#include "bbg/formats/facts/value_types.h"
#include "bbg/formats/tables/row_reader.h"

namespace bbg {

struct TypedColumn {
  std::string attribute;          ///< The header, without a suffix that gave or could give the type.
  std::optional<ValueType> type;  ///< Unset for cells that stay text, unless `infer_column_types` sets it.
};

/// The columns of `header`, with the types that `options` and the header itself declare. Throws
/// `invalid_input` if a --type does not name exactly one column.
[[nodiscard]] std::vector<TypedColumn> declared_columns(Cells header, const FactOptions& options);

/// Gives each column with no type the one that all its filled cells have, in the rest of `rows`.
void infer_column_types(RowReader rows, std::span<TypedColumn> columns);

}  // namespace bbg
