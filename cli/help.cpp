#include "help.h"

#include <algorithm>

#include "bbg/base/concat.h"

#include "command_table.h"

namespace bbg::cli {
namespace {

/// The meanings start at `column`, or further right where a term reaches it.
std::string laid_out(const Listing& listing, std::size_t column) {
  std::string text = concat(listing.heading, ":\n");
  for (const auto& [term, meaning] : listing.entries) {
    std::string start = concat("  ", term);
    if (!meaning.empty()) start.resize(std::max(start.size() + 1, column), ' ');
    text += concat(start, meaning, '\n');
  }
  return text;
}

Listing group_listing(const CommandGroup& group) {
  Listing listing{group.title};
  for (const auto make_command : group.commands) {
    const Command command = make_command();
    listing.entries.push_back({std::string(command.name), command.summary});
  }
  return listing;
}

Listing global_option_listing() {
  Listing listing{"Options, before or after the command"};
  const auto list = [&](const Parameter& option) {
    listing.entries.push_back(
        {concat(option.names, option.value_name.empty() ? "" : " ", option.value_name), option.help});
  };
  std::ranges::for_each(global_options, list);
  list(help_option);
  list(version_option);
  return listing;
}

}  // namespace

Listing first_steps() {
  return {"To start, commit a link, ask what links to libc6, and prove the answer",
          {{"bbg init deps && cd deps"},
           {"bbg link curl libc6"},
           {"bbg get in libc6"},
           {"bbg prove in libc6 -o users.proof"},
           {"bbg verify users.proof in libc6 --root \"$(bbg root)\""}}};
}

std::string program_help() {
  constexpr std::size_t summary_column = 15;
  std::string text = concat(program_summary, ".\nUsage: bbg [OPTIONS] COMMAND [ARGUMENTS]\n\n",
                            laid_out(first_steps(), summary_column), '\n');
  for (const CommandGroup& group : command_groups())
    text += concat(laid_out(group_listing(group), summary_column), '\n');
  return concat(text, laid_out(global_option_listing(), summary_column), "\nExit status: ", exit_notes,
                "\nSee 'bbg COMMAND --help' for a command's options and an example.\n");
}

std::string help_footer(const Command& command) {
  constexpr std::size_t meaning_column = 31;
  std::string text;
  if (command.listing != nullptr) text = laid_out(command.listing(), meaning_column);
  if (!command.notes.empty()) text += concat(command.notes, '\n');
  return concat(text, text.empty() ? "" : "\n", "Example:\n  ", command.example,
                "\n\nSee 'bbg --help' for the options that every command takes.");
}

}  // namespace bbg::cli
