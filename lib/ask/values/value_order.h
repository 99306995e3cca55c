// Sorts terms by their values.
#pragma once

#include "bbg/ask/database.h"

namespace bbg::ask {

/// The rank of each of `terms` among their distinct values, from 0: terms for 'b', 'a', 'b' give 1, 0, 1. It
/// reads the value of every term.
[[nodiscard]] std::vector<std::uint32_t> ranks_by_value(std::span<const Term> terms, Database& database);

}  // namespace bbg::ask
