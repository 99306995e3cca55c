// One option or word that a command takes, as the parser, the help and the completions see it.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace bbg::cli {

enum class Takes {
  flag,      ///< An option with no value.
  value,     ///< An option with one value.
  one,       ///< A required word.
  optional,  ///< A word that may be left out.
  many,      ///< One word or more.
  any,       ///< Any number of words.
};

/// What a parameter's value names, which decides what Tab offers for it.
enum class ValueKind {
  text,  ///< Anything else, such as a number or a message. Nothing is offered.
  file,  ///< Also a URL, since that may be a local path.
  folder,
  key,
  remote,
  branch,  ///< A local branch.
  tag,
  commit,    ///< HEAD, a tag, a local branch or a remote's branch.
  selector,  ///< A commit, or a range such as main..fix.
  claim,
};

/// One of the fixed words that a parameter takes, such as csv for --format.
struct Choice {
  std::string_view word;
  std::string_view remark;  ///< Such as "the default". May be empty.
};

struct Parameter {
  /// Choices are not copied, so they must be a constant outside any function. The command, not the parser,
  /// refuses other words.
  using Values = std::variant<ValueKind, std::span<const Choice>>;

  /// A flag, or a word such as FILE.
  constexpr Parameter(std::string_view its_names, Takes it_takes, std::string_view its_help,
                      Values its_values = ValueKind::text)
      : Parameter(its_names, it_takes, its_help, "", its_values) {}

  /// An option with a value, such as --at COMMIT.
  constexpr Parameter(std::string_view its_names, Takes it_takes, std::string_view its_help,
                      std::string_view its_value_name, Values its_values = ValueKind::text)
      : names(its_names), takes(it_takes), help(its_help), value_name(its_value_name), values(its_values) {}

  std::string_view names;  ///< "-m,--message" for an option, "FILE" for words. The last is its key.
  Takes takes;
  std::string_view help;  ///< Without the choices, which `description` adds.
  std::string_view value_name;
  Values values;

  [[nodiscard]] std::string_view key() const { return names.substr(names.rfind(',') + 1); }
  [[nodiscard]] bool is_option() const { return takes == Takes::flag || takes == Takes::value; }
  [[nodiscard]] bool repeats() const { return takes == Takes::many || takes == Takes::any; }
  [[nodiscard]] bool is_required() const { return takes == Takes::one || takes == Takes::many; }
  /// Each of `names`.
  [[nodiscard]] std::vector<std::string_view> spellings() const;
  /// Empty unless it takes one of some fixed words.
  [[nodiscard]] std::span<const Choice> choices() const;
  /// The help and then the choices, as in "The hash suite: blake3 (the default) or hemera".
  [[nodiscard]] std::string description() const;
};

}  // namespace bbg::cli
