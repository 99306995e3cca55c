// Writes CSV that RowReader, and spreadsheets, split into the same cells.
#pragma once

#include <string>

#include "bbg/base/text_output.h"

namespace bbg {

enum class CsvStyle {
  exact,        ///< Every cell reads back as it was.
  spreadsheet,  ///< With a byte-order mark, and an apostrophe before whatever could run as a formula.
};

class CsvWriter {
 public:
  CsvWriter(CsvStyle style, TextOutput output);

  /// Adds a cell. The empty string is written as "", unlike `no_value`, which leaves the cell blank.
  CsvWriter& cell(std::string_view text);
  CsvWriter& no_value();
  void end_row();

 private:
  CsvStyle style_;
  TextOutput output_;
  std::string line_;  ///< Each cell so far, with a comma after it.
};

}  // namespace bbg
