#pragma once

#include <functional>

#include "bbg/proof/answer.h"

namespace bbg {

/// Writes {"claim", "root", "t", "rows"} and a line feed, a row at a time.
void write_answer(const Answer& answer, const std::function<void(std::string_view)>& write);

}  // namespace bbg
