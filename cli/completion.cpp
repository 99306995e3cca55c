#include "completion.h"

#include "bbg/base/text.h"
#include "bbg/proof/claim.h"
#include "bbg/repo/key_store.h"

#include "context.h"

namespace bbg::cli {
namespace {

/// The words before the one to complete. Unlike the parser, it passes over whatever it does not know.
class TypedLine {
 public:
  TypedLine(std::span<const Command> commands, std::span<const std::string> words) : commands_(commands) {
    for (const std::string& word : words) read(word);
  }

  [[nodiscard]] std::string_view command_name() const { return command_name_; }
  [[nodiscard]] const Arguments& arguments() const { return arguments_; }
  [[nodiscard]] const std::vector<Parameter>& options() const { return options_; }
  /// Those that can come next.
  [[nodiscard]] std::span<const Command> commands() const { return commands_; }

  [[nodiscard]] bool is_option(std::string_view word) const {
    const bool is_negative_number = word.find_first_of("0123456789") == 1;
    return !options_ended_ && !awaited_ && word.starts_with('-') && !is_negative_number;
  }

  [[nodiscard]] std::optional<Parameter> option_named(std::string_view name) const {
    for (const Parameter& option : options_) {
      if (std::ranges::count(option.spellings(), name) > 0) return option;
    }
    return std::nullopt;
  }

  /// What a next word that is not an option would be for.
  [[nodiscard]] std::optional<Parameter> next_parameter() const {
    if (awaited_ || unfilled_.empty()) return awaited_;
    return unfilled_.front();
  }

 private:
  void read(const std::string& word) {
    if (awaited_) {
      keep(*awaited_, word);
      awaited_.reset();
    } else if (word == "--" && !options_ended_) {
      options_ended_ = true;
    } else if (is_option(word) && word != "-") {
      read_option(word);
    } else if (const auto found = std::ranges::find(commands_, word, &Command::name);
               found != commands_.end()) {
      enter(*found);
    } else {
      commands_ = {};
      if (unfilled_.empty()) return;
      keep(unfilled_.front(), word);
      if (!unfilled_.front().repeats()) unfilled_.erase(unfilled_.begin());
    }
  }

  void read_option(const std::string& word) {
    const std::size_t equals = word.find('=');
    const std::optional<Parameter> option = option_named(word.substr(0, equals));
    if (!option || option->takes != Takes::value) return;
    if (equals == std::string::npos) {
      awaited_ = option;
    } else {
      keep(*option, word.substr(equals + 1));
    }
  }

  void enter(const Command& command) {
    command_name_ += concat(command_name_.empty() ? "" : " ", command.name);
    commands_ = command.subcommands;
    for (const Parameter& parameter : command.parameters)
      (parameter.is_option() ? options_ : unfilled_).push_back(parameter);
  }

  void keep(const Parameter& parameter, const std::string& value) {
    std::vector<std::string> values = arguments_.all(parameter.key());
    values.push_back(value);
    arguments_.set(parameter.key(), std::move(values));
  }

  std::span<const Command> commands_;
  std::string command_name_;
  std::vector<Parameter> options_{global_options.begin(), global_options.end()};
  std::vector<Parameter> unfilled_;
  std::optional<Parameter> awaited_;
  Arguments arguments_;
  bool options_ended_ = false;
};

/// What a parameter stands for: its placeholder in the help, unless that is too general.
std::string_view placeholder_of(std::string_view command, const Parameter& parameter) {
  static const std::map<std::string, std::string_view> exact{
      {"branch NAME", "BRANCH"}, {"switch NAME", "BRANCH"},        {"diff A", "COMMIT"},
      {"diff B", "COMMIT"},      {"remote remove NAME", "REMOTE"}, {"key show NAME", "KEY"}};
  if (const auto found = exact.find(concat(command, ' ', parameter.key())); found != exact.end())
    return found->second;
  if (parameter.key() == "--key") return "KEY";
  // A lattice's branches are not a repository's.
  if (parameter.key() == "--branch") return command.starts_with("lattice") ? "" : "BRANCH";
  return parameter.is_option() ? parameter.value_name : parameter.names;
}

/// The words of a help text that is a list, such as "Label: csv (a remark), dot for pictures or nt; more
/// help".
std::vector<Candidate> choices_in(std::string_view help) {
  std::string list;
  int depth = 0;
  for (const char c : help) {
    if (c == ';' && depth == 0) break;
    if (c == '(') ++depth;
    if (depth == 0) list += c;
    if (c == ')') --depth;
  }
  list.erase(0, list.find(':') + 1);
  const std::size_t last = list.rfind(" or ");
  if (last == std::string::npos) return {};
  list.replace(last, 4, ",");
  std::ranges::replace(list, ',', '\n');

  std::vector<Candidate> choices;
  for (const std::string_view line : lines_of(list)) {
    const std::string_view word = trim(line.substr(0, line.find(" for ")));
    if (word.empty() || word.ends_with("the default")) continue;
    if (!is_plain_name(word) || ascii_lower(word) != word) return {};
    choices.push_back({std::string(word)});
  }
  return choices;
}

std::vector<Candidate> claim_candidates() {
  const std::string table = describe_claims();
  std::vector<Candidate> claims;
  for (const std::string_view line : lines_of(table)) {
    const std::string_view row = trim(line);
    claims.push_back(
        {std::string(row.substr(0, row.find(' '))), std::string(trim(row.substr(row.find("  "))))});
  }
  return claims;
}

/// The keys, remotes, branches or commits that `placeholder` stands for.
std::vector<std::string> stored_names(Console& console, const Arguments& arguments,
                                      std::string_view placeholder) try {
  if (placeholder == "KEY") return KeyStore::of_user().names();
  Context context(console, arguments);
  if (placeholder == "REMOTE") return context.settings().remotes();
  const bool any_commit = placeholder == "COMMIT" || placeholder == "START" || placeholder == "SELECTOR";
  if (!any_commit && placeholder != "BRANCH") return {};
  std::vector<std::string> names;
  if (any_commit) names.emplace_back("HEAD");
  for (const Branch& branch : context.repository().branches()) {
    const bool tracks = branch.name.starts_with(tracking_prefix);
    if (any_commit || !tracks) names.push_back(branch.name.substr(tracks ? tracking_prefix.size() : 0));
  }
  return names;
} catch (const Error&) {
  return {};
}

Completion complete_value(Console& console, const TypedLine& line, const Parameter& parameter,
                          std::string_view typed) {
  const std::string_view placeholder = placeholder_of(line.command_name(), parameter);
  if (placeholder == "DIR") return {"folders"};
  for (const std::string_view file : {"FILE", "LATTICE", "PART", "PROOF", "URL"}) {
    if (placeholder == file) return {"files"};
  }
  if (placeholder == "CLAIM")
    return line.arguments().has("CLAIM") ? Completion() : Completion{.candidates = claim_candidates()};

  Completion completion{.candidates = choices_in(parameter.help)};
  // In ^A, A..B and A...B, the name is the last part.
  const std::size_t dots = typed.rfind("..");
  const std::size_t range = dots != std::string_view::npos ? dots + 2 : std::size_t{typed.starts_with('^')};
  const std::string_view before = typed.substr(0, placeholder == "SELECTOR" ? range : 0);
  for (const std::string& name : stored_names(console, line.arguments(), placeholder)) {
    if (printable(name) == name) completion.candidates.push_back({concat(before, name)});
  }
  return completion;
}

Completion complete_option(Console& console, const TypedLine& line, std::string_view typed) {
  Completion completion;
  if (const std::size_t equals = typed.find('='); equals != std::string_view::npos) {
    const std::optional<Parameter> option = line.option_named(typed.substr(0, equals));
    if (option) completion = complete_value(console, line, *option, typed.substr(equals + 1));
    for (Candidate& candidate : completion.candidates) candidate.word.insert(0, typed.substr(0, equals + 1));
    return completion;
  }
  std::vector<Parameter> options = line.options();
  options.push_back(help_option);
  if (line.command_name().empty()) options.push_back(version_option);
  for (const Parameter& option : options) {
    for (const std::string_view spelling : option.spellings())
      completion.candidates.push_back({std::string(spelling), std::string(option.help)});
  }
  return completion;
}

}  // namespace

Completion complete(Console& console, std::span<const std::string> words) {
  const std::vector<Command> commands = all_commands();
  const TypedLine line(commands, words.first(words.size() - 1));
  const std::string& typed = words.back();

  Completion completion;
  if (line.is_option(typed)) {
    completion = complete_option(console, line, typed);
  } else if (const std::optional<Parameter> parameter = line.next_parameter()) {
    completion = complete_value(console, line, *parameter, typed);
  } else {
    for (const Command& command : line.commands())
      completion.candidates.push_back({std::string(command.name), std::string(command.summary)});
  }
  std::erase_if(completion.candidates,
                [&](const Candidate& offer) { return !offer.word.starts_with(typed); });
  return completion;
}

}  // namespace bbg::cli
