// The files of links that `ingest` and `signal sign` read.
#pragma once

#include "submission.h"

namespace bbg::cli {

inline constexpr std::string_view link_input_notes = "COL is a column's name, or its number counting from 1.";

/// The files, the options for reading them, and then `more`.
[[nodiscard]] std::vector<Parameter> link_input_parameters(std::initializer_list<Parameter> more);

/// Reads the FILE words into `submission`, and returns their names for a message.
std::string read_link_files(Context& context, const Arguments& arguments, Submission& submission,
                            bool takes_signals);

}  // namespace bbg::cli
