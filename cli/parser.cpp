#include "parser.h"

#include <CLI/CLI.hpp>

#include "bbg/base/error.h"
#include "bbg/base/text.h"

#include "help.h"

namespace bbg::cli {
namespace {

// CLI11 reads "[a,b]" as a list and "++" as the end of a command, and loses its place after "--". No real
// argument holds a zero byte, so one in front makes any word a plain one.
constexpr char shield = '\0';

/// In reverse, as CLI11 takes them.
std::vector<std::string> shielded(std::span<const char* const> words) {
  std::vector<std::string> result;
  bool options_ended = false;
  for (const std::string_view word : words) {
    if (word == "--" && !std::exchange(options_ended, true)) continue;
    const bool at_risk = options_ended || word.starts_with('[') || word == "++";
    result.push_back(at_risk ? concat(shield, word) : std::string(word));
  }
  std::ranges::reverse(result);
  return result;
}

std::string unshielded(std::string text) {
  std::erase(text, shield);
  return text;
}

void declare(CLI::App& app, const Parameter& parameter) {
  const std::string names(parameter.names);
  const std::string help = parameter.description();
  if (parameter.takes == Takes::flag) {
    app.add_flag(names, help)->disable_flag_override();
    return;
  }
  CLI::Option* option = app.add_option(names, help);
  if (!parameter.value_name.empty()) option->type_name(std::string(parameter.value_name));
  option->required(parameter.is_required());
  if (parameter.repeats()) option->expected(1, -1)->allow_extra_args();
  if (parameter.takes == Takes::value) option->take_last();
}

void declare(CLI::App& parent, const Command& command) {
  CLI::App* app = parent.add_subcommand(std::string(command.name), std::string(command.summary));
  // Only the command that runs pays for building its options.
  app->preparse_callback([app, &command](std::size_t /*words_left*/) {
    app->footer([&command] { return help_footer(command); });
    for (const Parameter& parameter : command.parameters) declare(*app, parameter);
    for (const Command& subcommand : command.subcommands) declare(*app, subcommand);
  });
}

void collect(const CLI::App& app, std::span<const Parameter> parameters, Arguments& arguments) {
  for (const Parameter& parameter : parameters) {
    const CLI::Option* option = app.get_option(std::string(parameter.key()));
    if (option->count() == 0) continue;
    std::vector<std::string> values;
    for (const std::string& value : option->results()) values.push_back(unshielded(value));
    arguments.set(parameter.key(), std::move(values));
  }
}

/// The innermost command that was named.
const CLI::App& innermost(const CLI::App& app) {
  return app.get_subcommands().empty() ? app : innermost(*app.get_subcommands().front());
}

std::string path_of(const CLI::App& app) {
  return app.get_parent() == nullptr ? app.get_name()
                                     : concat(path_of(*app.get_parent()), ' ', app.get_name());
}

[[noreturn]] void fail_usage(const CLI::App& app, std::string_view cause) {
  fail(ErrorKind::invalid_input, cause, "; see '", path_of(innermost(app)), " --help'");
}

}  // namespace

std::variant<Invocation, std::string> parse(std::span<const Command> commands,
                                            std::span<const char* const> words) {
  CLI::App app("", "bbg");
  app.set_help_flag(std::string(help_option.names), std::string(help_option.help));
  app.set_version_flag(std::string(version_option.names), "bbg " BBG_VERSION,
                       std::string(version_option.help));
  app.require_subcommand(0, 1)->fallthrough()->allow_extras();
  app.group("Commands");
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  for (const Parameter& option : global_options) declare(app, option);
  for (const Command& command : commands) declare(app, command);

  try {
    app.parse(shielded(words));
  } catch (const CLI::CallForHelp&) {
    return app.get_subcommands().empty() ? program_help() : concat(trim(app.help()), '\n');
  } catch (const CLI::CallForVersion& version) {
    return concat(version.what(), '\n');
  } catch (const CLI::ParseError& error) {
    fail_usage(app, error.what());
  }
  if (const std::vector<std::string> extras = app.remaining(true); !extras.empty()) {
    const std::string& extra = extras.front();
    const bool wants_command = &innermost(app) == &app && !extra.starts_with('-');
    fail_usage(app,
               concat(quote(unshielded(extra)), wants_command ? " is not a command" : " was not expected"));
  }

  Invocation invocation{};
  collect(app, global_options, invocation.arguments);
  for (const CLI::App* level = &app; !level->get_subcommands().empty();) {
    level = level->get_subcommands().front();
    invocation.command = &*std::ranges::find(commands, level->get_name(), &Command::name);
    collect(*level, invocation.command->parameters, invocation.arguments);
    commands = invocation.command->subcommands;
  }
  if (invocation.command == nullptr || invocation.command->run == nullptr)
    fail_usage(app, "a command is needed");
  return invocation;
}

}  // namespace bbg::cli
