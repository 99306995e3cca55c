// Sorts terms by their values. Internal.
#pragma once

#include "bbg/ask/database.h"

namespace bbg::ask {

/// The place of each of `terms` among their distinct values, from 0. It asks for the value of every one.
[[nodiscard]] std::vector<std::uint32_t> ranks_by_value(std::span<const Term> terms, Database& database);

}  // namespace bbg::ask
