// A command is a table of what it takes and a function that runs it. The command line, the man
// pages and the completions are all made from that table.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bbg/proof/verify_options.h"
#include "bbg/state/particle.h"

#include "parameter.h"

namespace bbg::cli {

class Context;

enum class Exit { done = 0, no = 1, bad_input = 2, conflict = 3, failure = 4 };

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
  /// Every value, cut at its commas. Two commas stand for one that is part of an item.
  [[nodiscard]] std::vector<std::string> list(std::string_view key) const;
  /// Throws `invalid_input` unless it is 64 hex digits.
  template <class Hash>
  [[nodiscard]] Hash hash(std::string_view key) const {
    return digest(key).as<Hash>();
  }
  /// Throws `invalid_input` unless it is a whole number.
  [[nodiscard]] std::optional<std::uint64_t> number(std::string_view key) const;
  /// These two throw `invalid_input`. The second also takes a cid without its prefix.
  [[nodiscard]] KeptParticle particle(std::string_view key) const;
  [[nodiscard]] KeptParticle id(std::string_view key) const;
  /// For the options that say what is trusted and what a query may cost. It refers to these arguments.
  [[nodiscard]] NamedOptions named_options() const;

 private:
  [[nodiscard]] std::string text(std::string_view key) const;
  [[nodiscard]] Digest digest(std::string_view key) const;

  std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

/// A list in a command's help, such as the claims that it takes.
struct Listing {
  struct Entry {
    std::string term;
    std::string_view meaning;  ///< Empty if the term explains itself.
  };

  std::string_view heading;
  std::vector<Entry> entries;
};

struct Command {
  std::string_view name;
  std::string_view summary;
  std::string_view example;
  std::vector<Parameter> parameters;
  Exit (*run)(Context&, const Arguments&) = nullptr;  ///< Null if it only has subcommands.
  std::string_view notes;                             ///< A paragraph of help, shown before the example.
  /// Shown before the notes. It is a function so that only a request for help pays for building the list.
  Listing (*listing)() = nullptr;
  std::vector<Command> subcommands;
};

/// Every command takes these.
inline constexpr std::array global_options{
    Parameter{"-C", Takes::value, "Run as if started in DIR", "DIR", ValueKind::folder},
    Parameter{"--pile", Takes::value, "Use a lone pile file instead of a repository", "FILE",
              ValueKind::file},
    Parameter{"--key", Takes::value, "Sign with this key instead of 'default'", "NAME", ValueKind::key},
    Parameter{"--key-file", Takes::value, "Sign with the exported key in FILE", "FILE", ValueKind::file},
    Parameter{"--json", Takes::flag, "Print JSON"},
    Parameter{"-q,--quiet", Takes::flag, "Print only results and errors"},
    Parameter{"--threads", Takes::value, "Use at most N threads", "N"},
};

inline constexpr Parameter help_option{"-h,--help", Takes::flag, "Print this help message and exit"};
inline constexpr Parameter version_option{"--version", Takes::flag, "Print the version and exit"};

inline constexpr auto hash_suite_choices = std::to_array<Choice>({{"blake3", "the default"}, {"hemera"}});
inline constexpr auto security_choices = std::to_array<Choice>({{"100", "the default"}, {"128"}});

inline constexpr Parameter at_option{"--at", Takes::value,
                                     "Read this commit, tag or date instead of the current commit", "COMMIT",
                                     ValueKind::commit};
inline constexpr Parameter edges_only_option{"--edges-only", Takes::flag, "Leave out the weights of links"};
inline constexpr Parameter message_option{"-m,--message", Takes::value, "The commit message", "MSG"};
inline constexpr Parameter proof_output_option{
    "-o,--output", Takes::value, "Where the proof goes; standard output by default", "FILE", ValueKind::file};
inline constexpr Parameter separator_option{"--separator", Takes::value,
                                            "The character between cells; detected by default", "CHAR"};
inline constexpr Parameter skip_conflicts_option{"--skip-conflicts", Takes::flag,
                                                 "Leave out changes that no longer apply, and record that"};
inline constexpr Parameter param_option{"--param", Takes::value,
                                        "The value of $NAME in a query; may be repeated", "NAME=JSON"};
inline constexpr Parameter timeout_option{"--timeout", Takes::value, "Stop a query after this long",
                                          "SECONDS"};
inline constexpr Parameter max_memory_option{
    "--max-memory", Takes::value, "Stop a query or claim that needs more; 4096, or 2048 for a claim", "MIB"};
inline constexpr Parameter max_steps_option{"--max-steps", Takes::value,
                                            "Stop a query that takes more; 268435456 for a claim", "N"};
inline constexpr Parameter security_option{
    "--security", Takes::value, "The bits of security, for edge and cross-index", "BITS", security_choices};
inline constexpr Parameter remote_word{"REMOTE", Takes::optional, "The remote's name; origin by default",
                                       ValueKind::remote};
inline constexpr Parameter url_word{
    "URL", Takes::one, "A repository's folder, a pile file, http(s)://HOST or s3://BUCKET/PREFIX",
    ValueKind::file};
inline constexpr Parameter token_option{
    "--token-file", Takes::value, "Holds the server's token; BBG_TOKEN by default", "FILE", ValueKind::file};
inline constexpr Parameter selector_words{
    "SELECTOR", Takes::any, "Which commits; the current one's history by default", ValueKind::selector};
inline constexpr Parameter claim_words{"CLAIM", Takes::many, "The question, as listed below",
                                       ValueKind::claim};

/// The help that goes with `claim_words`.
[[nodiscard]] Listing claim_listing();
inline constexpr std::string_view claim_notes =
    "P and Q are names as they were ingested, or cid:HEX. E and A are names as they were added, or id:HEX.";

/// The help that goes with `selector_words`.
[[nodiscard]] Listing selector_listing();
inline constexpr std::string_view selector_notes =
    "A~N, A..B and the like select what they do for git rev-list.";

// Each is defined in commands/, and has its place in a group in command_table.cpp.
Command add_command();
Command apply_command();
Command archive_command();
Command blame_command();
Command branch_command();
Command card_command();
Command checkout_command();
Command cherry_pick_command();
Command clone_command();
Command coin_command();
Command commit_command();
Command completions_command();
Command describe_command();
Command diff_command();
Command edgeset_command();
Command epoch_command();
Command export_command();
Command fetch_command();
Command file_command();
Command follow_command();
Command fsck_command();
Command gc_command();
Command get_command();
Command hash_command();
Command ingest_command();
Command init_command();
Command inspect_command();
Command key_allow_command();
Command key_command();
Command key_disallow_command();
Command lattice_command();
Command link_command();
Command location_command();
Command log_command();
Command merge_command();
Command name_command();
Command noun_command();
Command ns_command();
Command pile_command();
Command prove_command();
Command pull_command();
Command push_command();
Command query_command();
Command reindex_command();
Command remote_command();
Command reset_command();
Command revert_command();
Command rm_command();
Command root_command();
Command search_command();
Command serve_command();
Command show_command();
Command signal_command();
Command signer_command();
Command source_command();
Command status_command();
Command switch_command();
Command tag_command();
Command unlink_command();
Command upgrade_command();
Command verify_command();
Command wallet_command();

}  // namespace bbg::cli
