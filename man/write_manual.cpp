// Writes bbg(1), and a man page for each command, from the tables that the command line is made of.
//
//   write_manual FOLDER DATE FORMAT_PAGE...
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <span>

#include "bbg/base/concat.h"
#include "bbg/base/text.h"

#include "command_table.h"
#include "help.h"

namespace bbg::cli {
namespace {

constexpr std::array<std::array<std::string_view, 2>, 11> variables{{
    {"XDG_CONFIG_HOME", "Keys are in bbg/keys under it; ~/.config by default"},
    {"XDG_CACHE_HOME", "Indexes of lone piles, and downloads, are in bbg under it; ~/.cache by default"},
    {"SOURCE_DATE_EPOCH", "Fixes the clock, and turns off the random salt of a new repository"},
    {"NO_COLOR", "Turns colour off"},
    {"BBG_KEY", "An exported key to sign with, unless --key or --key-file is given"},
    {"BBG_TOKEN", "A server's token, unless --token-file is given"},
    {"BBG_TIMEOUT", "The seconds after which a stalled request is given up"},
    {"BBG_RETRIES", "How often a request is tried again"},
    {"BBG_MAX_DOWNLOAD", "The most bytes of blobs in one fetch"},
    {"BBG_KERNEL", "portable, avx2 or avx512, in place of the widest that the processor runs"},
    {"AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, AWS_REGION",
     "For S3 and DynamoDB; docs/reference/remotes.md has more"},
}};

/// Text that roff prints as it is, so that examples can be pasted.
std::string literal(std::string_view text) {
  static const std::map<char, std::string_view> escapes{{'\\', "\\e"},  {'-', "\\-"},   {'\'', "\\(aq"},
                                                        {'"', "\\(dq"}, {'`', "\\(ga"}, {'^', "\\(ha"},
                                                        {'~', "\\(ti"}};
  std::string result = text.starts_with('.') ? "\\&" : "";
  for (const char& c : text) result += escapes.contains(c) ? escapes.at(c) : std::string_view(&c, 1);
  return result;
}

std::string bold(std::string_view text) {
  return concat("\\fB", literal(text), "\\fR");
}

std::string italic(std::string_view text) {
  return concat("\\fI", literal(text), "\\fR");
}

std::string item(std::string_view term, std::string_view meaning) {
  return concat(".TP\n", term, '\n', literal(meaning), '\n');
}

std::string term_of(const Parameter& parameter) {
  if (!parameter.is_option()) return concat(italic(parameter.names), parameter.repeats() ? "..." : "");
  std::vector<std::string> spellings;
  for (const std::string_view spelling : parameter.spellings()) spellings.push_back(bold(spelling));
  const std::string names = join(spellings, ", ");
  return parameter.takes == Takes::flag ? names : concat(names, ' ', italic(parameter.value_name));
}

std::string items_of(std::span<const Parameter> parameters) {
  std::string text;
  for (const Parameter& parameter : parameters) text += item(term_of(parameter), parameter.description());
  return text;
}

/// A line for the command if it runs by itself, and one for each of its subcommands.
std::string synopsis_of(const std::string& path, const Command& command) {
  std::string text;
  if (command.run != nullptr) {
    text = concat(bold(path), " [", italic("OPTIONS"), ']');
    for (const Parameter& word : command.parameters) {
      if (word.is_option()) continue;
      text += word.is_required() ? concat(' ', term_of(word)) : concat(" [", term_of(word), ']');
    }
    text += '\n';
  }
  for (const Command& subcommand : command.subcommands)
    text += concat(text.empty() ? "" : ".br\n", synopsis_of(concat(path, ' ', subcommand.name), subcommand));
  return text;
}

std::string listing_of(const Listing& listing) {
  std::string text = concat(".PP\n", literal(listing.heading), ":\n");
  for (const auto& [term, meaning] : listing.entries)
    text += meaning.empty() ? concat(".IP\n", literal(term), '\n') : item(bold(term), meaning);
  return text;
}

std::string notes_of(const Command& command) {
  std::string text = command.listing != nullptr ? listing_of(command.listing()) : "";
  if (!command.notes.empty()) text += ".PP\n";
  for (const std::string_view line : lines_of(command.notes)) text += concat(literal(line), '\n');
  return text;
}

std::string example_of(const Command& command) {
  std::string text = ".EX\n";
  for (const std::string_view line : lines_of(command.example)) text += concat(literal(trim(line)), '\n');
  return text + ".EE\n";
}

std::string subsections_of(const std::string& path, const Command& command) {
  std::string text;
  for (const Command& subcommand : command.subcommands) {
    const std::string name = concat(path, ' ', subcommand.name);
    text += concat(".SS ", literal(name), '\n', literal(subcommand.summary), ".\n", notes_of(subcommand),
                   items_of(subcommand.parameters), ".PP\nExample:\n.IP\n", example_of(subcommand),
                   subsections_of(name, subcommand));
  }
  return text;
}

std::string command_page(const Command& command) {
  const std::string path = concat("bbg ", command.name);
  std::string text = concat(".SH SYNOPSIS\n", synopsis_of(path, command), ".SH DESCRIPTION\n",
                            literal(command.summary), ".\n", notes_of(command));
  if (!command.parameters.empty()) text += concat(".SH OPTIONS\n", items_of(command.parameters));
  if (!command.subcommands.empty()) text += concat(".SH COMMANDS\n", subsections_of(path, command));
  return concat(text, ".SH EXAMPLES\n", example_of(command), ".SH SEE ALSO\n", bold("bbg"),
                "(1), for the options that every command takes and the exit status.\n");
}

std::string first_steps_section() {
  const Listing steps = first_steps();
  std::string text = concat(".SH GETTING STARTED\n", literal(steps.heading), ":\n.IP\n.EX\n");
  for (const Listing::Entry& step : steps.entries) text += concat(literal(step.term), '\n');
  return text + ".EE\n";
}

std::string commands_section() {
  std::string text = ".SH COMMANDS\n";
  for (const CommandGroup& group : command_groups()) {
    text += concat(".SS ", literal(group.title), '\n');
    for (const auto make_command : group.commands) {
      const Command command = make_command();
      text += item(concat(bold(concat("bbg-", command.name)), "(1)"), command.summary);
    }
  }
  return text;
}

std::string main_page(std::span<const char* const> format_pages) {
  std::string text = concat(
      ".SH SYNOPSIS\n", bold("bbg"), " [", italic("OPTIONS"), "] ", italic("COMMAND"), " [",
      italic("ARGUMENTS"), "]\n.SH DESCRIPTION\n",
      "You commit links and facts, and announce one 32-byte root.\n"
      "Anyone who has that root can check that an answer is complete, offline and with no copy of the data.\n"
      ".PP\nResults go to standard output, and progress, warnings and errors to standard error.\n",
      first_steps_section(), commands_section(), ".SH OPTIONS\nThese go before or after the command.\n",
      items_of(global_options), items_of(std::array{help_option, version_option}));
  text += ".SH ENVIRONMENT\n";
  for (const auto& [name, meaning] : variables) text += item(bold(name), meaning);
  text += concat(".SH EXIT STATUS\n", literal(exit_notes), "\n.SH SEE ALSO\n");
  for (const std::string_view page : format_pages) text += concat(bold(page), "(5)\n.br\n");
  return text + "The guides are in \\fIshare/doc/bbg\\fR, and the schemas in \\fIshare/bbg\\fR.\n";
}

void write_pages(const std::filesystem::path& folder, std::string_view date,
                 std::span<const char* const> format_pages) {
  const auto write = [&](const std::string& name, std::string_view summary, std::string_view body) {
    std::string title = name;
    for (char& c : title) c = static_cast<char>(std::toupper(c));
    std::ofstream file;
    file.exceptions(std::ios::failbit | std::ios::badbit);
    file.open(folder / (name + ".1"));
    file << ".TH " << title << " 1 " << date
         << " \"bbg " BBG_VERSION "\" \"bbg Manual\"\n.nh\n.nr HY 0\n.ad l\n"
         << ".SH NAME\n"
         << literal(name) << " \\- " << literal(summary) << '\n'
         << body;
    file.close();
  };
  std::filesystem::create_directories(folder);
  for (const Command& command : all_commands())
    write(concat("bbg-", command.name), command.summary, command_page(command));
  write("bbg", program_summary, main_page(format_pages));
}

}  // namespace
}  // namespace bbg::cli

int main(int count, char** words) try {
  if (count < 3) {
    std::cerr << "usage: write_manual FOLDER DATE FORMAT_PAGE...\n";
    return 2;
  }
  bbg::cli::write_pages(words[1], words[2], {words + 3, words + count});
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
