// A command is a table of what it takes and a function that runs it. Only parser.cpp knows how the
// table becomes a command line.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bbg::cli {

class Context;

enum class Exit { done = 0, no = 1, bad_input = 2, conflict = 3, failure = 4 };

enum class Takes {
  flag,      ///< An option with no value.
  value,     ///< An option with one value.
  one,       ///< A required word.
  optional,  ///< A word that may be left out.
  many,      ///< One word or more.
  any,       ///< Any number of words.
};

struct Parameter {
  std::string_view names;  ///< "-m,--message" for an option, "FILE" for words. The last is its key.
  Takes takes;
  std::string_view help;
  std::string_view value_name;

  [[nodiscard]] std::string_view key() const { return names.substr(names.rfind(',') + 1); }
};

/// What was given, by each parameter's key.
class Arguments {
 public:
  void set(std::string_view key, std::vector<std::string> values) {
    values_[std::string(key)] = std::move(values);
  }

  [[nodiscard]] bool has(std::string_view key) const { return values_.contains(key); }
  [[nodiscard]] std::optional<std::string> find(std::string_view key) const;
  /// Empty if it was not given.
  [[nodiscard]] std::string get(std::string_view key) const { return find(key).value_or(""); }
  [[nodiscard]] std::vector<std::string> all(std::string_view key) const;
  /// Throws `invalid_input` unless it is a whole number.
  [[nodiscard]] std::optional<std::uint64_t> number(std::string_view key) const;

 private:
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

struct Command {
  std::string_view name;
  std::string_view summary;
  std::string_view example;
  std::vector<Parameter> parameters;
  Exit (*run)(Context&, const Arguments&) = nullptr;  ///< Null if it only has subcommands.
  std::string notes;                                  ///< More help, shown before the example.
  std::vector<Command> subcommands;
};

inline constexpr Parameter at_option{"--at", Takes::value, "Read this commit instead of the current one",
                                     "COMMIT"};
inline constexpr Parameter edges_only_option{"--edges-only", Takes::flag, "Leave out the weights of links"};
inline constexpr Parameter claim_words{"CLAIM", Takes::many, "The question, as listed below"};

/// The help that goes with `claim_words`.
[[nodiscard]] std::string claim_notes();

/// In the order that help lists them.
[[nodiscard]] std::vector<Command> all_commands();

Command fsck_command();
Command get_command();
Command hash_command();
Command ingest_command();
Command init_command();
Command inspect_command();
Command key_command();
Command log_command();
Command prove_command();
Command reindex_command();
Command root_command();
Command verify_command();

}  // namespace bbg::cli
