#pragma once

#include "bbg/proof/answer.h"

#include "context.h"

namespace bbg::cli {

/// As JSON, as an aligned table on a terminal, or else as tab-separated rows with no header.
void print_answer(Context& context, const Answer& answer);

}  // namespace bbg::cli
