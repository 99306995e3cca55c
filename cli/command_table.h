// Every command of bbg, in the groups that `bbg --help` and bbg(1) show.
#pragma once

#include "command.h"

namespace bbg::cli {

struct CommandGroup {
  std::string_view title;
  std::vector<Command (*)()> commands;
};

/// The everyday groups come first. A command exists only by being in one of them.
[[nodiscard]] std::vector<CommandGroup> command_groups();

/// The commands of all groups, in order.
[[nodiscard]] std::vector<Command> all_commands();

}  // namespace bbg::cli
