// Makes the final Result: turns terms into values, sorts the rows, and applies `:offset` and `:limit`.
#pragma once

#include "bbg/ask/evaluate.h"

namespace bbg::ask {

/// If the sort keys alone put a row past the limit, its other values are never read, so a proof can leave
/// them out.
[[nodiscard]] Result arrange(const Program& program, const RowList& rows, Database& database);

}  // namespace bbg::ask
