// Writes answers as the JSON that `get` and `verify` print.
#pragma once

#include "bbg/base/json_writer.h"
#include "bbg/base/text_output.h"
#include "bbg/proof/answer.h"

namespace bbg {

/// Writes {"claim", "root", "t", "rows"} and a line feed, a row at a time.
void write_answer(const Answer& answer, const TextOutput& output);

/// Writes the cells of one row as the fields of an open object.
void write_cells(JsonWriter& json, const Rows& table, const Row& row);

}  // namespace bbg
