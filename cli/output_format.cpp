#include "output_format.h"

#include "bbg/base/error.h"

namespace bbg::cli {

std::optional<std::string> chosen_format(const Arguments& arguments, std::string_view json_format) {
  std::optional<std::string> format = arguments.find("--format");
  const auto imply = [&](std::string_view flag, std::string_view implied) {
    if (!arguments.has(flag)) return;
    if (format && format != implied) {
      fail(ErrorKind::invalid_input, flag, " means --format ", implied, ", so it cannot go with ",
           format == arguments.find("--format") ? concat("--format ", *format) : "--spreadsheet");
    }
    format = implied;
  };
  imply("--spreadsheet", "csv");
  imply("--json", json_format);
  return format;
}

CsvStyle csv_style(const Arguments& arguments) {
  return arguments.has("--spreadsheet") ? CsvStyle::spreadsheet : CsvStyle::exact;
}

}  // namespace bbg::cli
