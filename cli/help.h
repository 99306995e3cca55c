// The text of `bbg --help`, and the parts of a command's help that CLI11 does not lay out.
#pragma once

#include "command.h"

namespace bbg::cli {

inline constexpr std::string_view program_summary =
    "Version control for graphs, with answers that can be proved complete";
inline constexpr std::string_view exit_notes =
    "0 done, 1 the answer is no, 2 bad usage or input, 3 conflict, 4 damage or I/O failure.";

/// Lines that a newcomer can paste into a shell, in order, to get from nothing to a checked proof.
[[nodiscard]] Listing first_steps();

/// What `bbg --help` prints.
[[nodiscard]] std::string program_help();

/// What `bbg COMMAND --help` prints after the options.
[[nodiscard]] std::string help_footer(const Command& command);

}  // namespace bbg::cli
