#include <csignal>

#include "command_table.h"
#include "context.h"
#include "parser.h"

namespace bbg::cli {
namespace {

Exit run(Console& console, std::span<const char* const> words) {
  const std::vector<Command> commands = all_commands();
  const std::variant<Invocation, std::string> parsed = parse(commands, words);
  Exit exit = Exit::done;
  if (const auto* invocation = std::get_if<Invocation>(&parsed)) {
    Context context(console, invocation->arguments);
    exit = invocation->command->run(context, invocation->arguments);
  } else {
    console.write(std::get<std::string>(parsed));
  }
  console.flush();
  return exit;
}

Exit run_and_report(std::span<const char* const> words) {
  Console console;
  try {
    return run(console, words);
  } catch (const Error& error) {
    const bool damaged = error.kind() == ErrorKind::damaged;
    console.error(concat(error.what(), damaged ? "; 'bbg fsck' checks the whole pile" : ""));
    return error.blames_request() ? Exit::bad_input : Exit::failure;
  } catch (const std::bad_alloc&) {
    console.error("out of memory; split the input into smaller files");
  } catch (const std::exception& error) {
    console.error(error.what());
  }
  return Exit::failure;
}

}  // namespace
}  // namespace bbg::cli

int main(int count, char** words) {
  // A closed pipe ends the program quietly, whatever the parent chose; a file size limit is an error.
  std::ignore = std::signal(SIGPIPE, SIG_DFL);
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);
  return static_cast<int>(bbg::cli::run_and_report({words + std::min(count, 1), words + count}));
}
