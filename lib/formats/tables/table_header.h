// Finds columns in a header by what users call them.
#pragma once

#include "bbg/formats/tables/row_reader.h"

namespace bbg {

/// A header cell without the spaces around it, no-break spaces included.
[[nodiscard]] std::string_view trim_header(std::string_view header);

/// A header as it is compared: without case, surrounding spaces, or the marks of graph exports, so
/// that "~From" and "from:string" are both "from".
[[nodiscard]] std::string plain_header(std::string_view header);

/// The columns whose plain header is one of `names`.
[[nodiscard]] std::vector<std::size_t> columns_called(Cells header,
                                                      std::initializer_list<std::string_view> names);

/// The columns that an option's value could mean: a number from 1, or a name. An exact name wins.
[[nodiscard]] std::vector<std::size_t> columns_chosen(Cells header, std::string_view choice);

/// The first few cells, for messages.
[[nodiscard]] std::string listed_columns(Cells header);

}  // namespace bbg
