#pragma once

#include <span>
#include <variant>

#include "command.h"

namespace bbg::cli {

struct Invocation {
  const Command* command;
  Arguments arguments;  ///< The command's own, and the options that every command takes.
};

/// The command to run, or the help or version text that was asked for. Throws `invalid_input`.
[[nodiscard]] std::variant<Invocation, std::string> parse(std::span<const Command> commands,
                                                          std::span<const char* const> words);

}  // namespace bbg::cli
