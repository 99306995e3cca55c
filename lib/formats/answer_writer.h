#pragma once

#include <functional>

#include "bbg/formats/json_writer.h"
#include "bbg/proof/answer.h"

namespace bbg {

/// Writes {"claim", "root", "t", "rows"} and a line feed, a row at a time.
void write_answer(const Answer& answer, const std::function<void(std::string_view)>& write);

/// Writes the cells of one row as the fields of an open object.
void write_cells(JsonWriter& json, const Rows& table, const Row& row);

}  // namespace bbg
