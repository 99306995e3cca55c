// Turns the result's terms into values, in order and cut to size. Internal.
#pragma once

#include "bbg/ask/evaluate.h"

namespace bbg::ask {

/// Of a row that the sort keys alone put past the limit, it asks for no other value.
[[nodiscard]] Result arrange(const Program& program, const RowList& rows, Database& database);

}  // namespace bbg::ask
