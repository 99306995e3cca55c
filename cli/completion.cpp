#include "completion.h"

#include "bbg/base/text.h"
#include "bbg/proof/claims/question.h"
#include "bbg/repo/local/key_store.h"
#include "bbg/state/tag_name.h"

#include "command_table.h"
#include "context.h"

namespace bbg::cli {
namespace {

/// The words before the one to complete. Unlike the parser, it passes over whatever it does not know.
class TypedLine {
 public:
  TypedLine(std::span<const Command> commands, std::span<const std::string> words) : commands_(commands) {
    for (const std::string& word : words) read(word);
  }

  [[nodiscard]] bool has_command() const { return has_command_; }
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
    has_command_ = true;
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
  bool has_command_ = false;
  std::vector<Parameter> options_{global_options.begin(), global_options.end()};
  std::vector<Parameter> unfilled_;
  std::optional<Parameter> awaited_;
  Arguments arguments_;
  bool options_ended_ = false;
};

Completion complete_choice(std::span<const Choice> choices) {
  Completion completion;
  for (const Choice& choice : choices)
    completion.candidates.push_back({std::string(choice.word), std::string(choice.remark)});
  return completion;
}

Completion complete_claim() {
  Completion completion;
  for (const ClaimKind* kind : all_claim_kinds())
    completion.candidates.push_back({std::string(kind->name), std::string(kind->meaning)});
  return completion;
}

/// The keys, remotes, branches, tags or commits that exist, whichever `kind` asks for.
std::vector<std::string> stored_names(Console& console, const Arguments& arguments, ValueKind kind) try {
  if (kind == ValueKind::key) return KeyStore::of_user().names();
  Context context(console, arguments);
  if (kind == ValueKind::remote) return context.settings().remotes();
  const bool any_commit = kind != ValueKind::branch;
  std::vector<std::string> names;
  if (any_commit) {
    for (const Branch& tag : context.repository().tags()) names.push_back(tag_in(tag.name));
  }
  if (kind == ValueKind::tag) return names;
  if (any_commit) names.emplace_back("HEAD");
  for (const Branch& branch : context.repository().branches()) {
    const bool tracks = branch.name.starts_with(tracking_prefix);
    if (any_commit || !tracks) names.push_back(branch.name.substr(tracks ? tracking_prefix.size() : 0));
  }
  return names;
} catch (const Error&) {
  return {};
}

Completion complete_name(const std::vector<std::string>& names, std::string_view prefix = "") {
  Completion completion;
  for (const std::string& name : names) {
    if (printable(name) == name) completion.candidates.push_back({concat(prefix, name)});
  }
  return completion;
}

/// What comes before the last name in ^A, A..B or A...B.
std::string_view range_prefix(std::string_view selector) {
  const std::size_t dots = selector.rfind("..");
  return selector.substr(0,
                         dots != std::string_view::npos ? dots + 2 : std::size_t{selector.starts_with('^')});
}

Completion complete_value(Console& console, const TypedLine& line, const Parameter& parameter,
                          std::string_view typed) {
  const auto* kind = std::get_if<ValueKind>(&parameter.values);
  if (kind == nullptr) return complete_choice(parameter.choices());
  switch (*kind) {
    case ValueKind::text:
      break;
    case ValueKind::file:
      return {"files"};
    case ValueKind::folder:
      return {"folders"};
    case ValueKind::key:
    case ValueKind::remote:
    case ValueKind::branch:
    case ValueKind::tag:
    case ValueKind::commit:
      return complete_name(stored_names(console, line.arguments(), *kind));
    case ValueKind::selector:
      return complete_name(stored_names(console, line.arguments(), *kind), range_prefix(typed));
    case ValueKind::claim:
      // Only a claim's first word comes from a list.
      return line.arguments().has(parameter.key()) ? Completion() : complete_claim();
  }
  return {};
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
  if (!line.has_command()) options.push_back(version_option);
  for (const Parameter& option : options) {
    for (const std::string_view spelling : option.spellings())
      completion.candidates.push_back({std::string(spelling), option.description()});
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
