// Writes CSV that RowReader, and spreadsheets, split into the same cells.
#pragma once

#include <string>
#include <string_view>

namespace bbg {

/// In quotes if it is empty, has a space at an edge, or holds a quote, a control character or any usual
/// separator.
void append_csv_cell(std::string& line, std::string_view cell);

}  // namespace bbg
