// What the options that every command takes add up to. Nothing is opened until it is asked for.
#pragma once

#include "bbg/base/json_writer.h"
#include "bbg/repo/repository.h"

#include "command.h"
#include "console.h"

namespace bbg {
class LightClone;
class PileStore;
}  // namespace bbg

namespace bbg::cli {

class Context {
 public:
  /// Both must outlive it.
  Context(Console& console, const Arguments& arguments);
  ~Context();

  [[nodiscard]] Console& console() { return console_; }
  [[nodiscard]] const Runtime& runtime() const { return runtime_; }
  [[nodiscard]] bool wants_json() const { return arguments_.has("--json"); }

  [[nodiscard]] std::optional<Location> find_location() const;
  [[nodiscard]] Location location() const;
  [[nodiscard]] Repository& repository();
  /// For a location that is one. It refuses --at for any root but its own.
  [[nodiscard]] LightClone& light_clone();
  /// For commands about the file itself.
  [[nodiscard]] PileStore open_pile();
  [[nodiscard]] Settings settings() const { return Settings(location().home); }
  /// The same, for changing. A lone pile has nowhere to keep them.
  [[nodiscard]] Settings lasting_settings() const;
  /// The commit named by --at, or else the current one.
  [[nodiscard]] Commit commit_to_read();

  /// These three read that commit, or a light clone's root.
  [[nodiscard]] Checkpoint checkpoint_to_read();
  [[nodiscard]] Answer get(const Claim& claim);
  [[nodiscard]] Proved prove(const Claim& claim);

  [[nodiscard]] Commit resolve(std::string_view revision) {
    return resolve_revision(repository().refs(), revision);
  }
  /// The branch that `revision` names, if it names one.
  [[nodiscard]] std::optional<std::string> branch_in(std::string_view revision);
  /// The newest `count` of those that the SELECTOR words name, with HEAD standing for `commit_to_read`.
  [[nodiscard]] std::vector<Commit> selected_commits(std::size_t count = SIZE_MAX);
  /// The name in the REMOTE word, or the default one.
  [[nodiscard]] std::string remote_name() const {
    return arguments_.find("REMOTE").value_or(std::string(default_remote));
  }

  /// What messages call the signing key: its name, its file, or BBG_KEY.
  [[nodiscard]] std::string key_name() const;
  /// The key of --key or --key-file, or else that in BBG_KEY, or else the default one.
  [[nodiscard]] const SigningKey& signing_key() const;
  [[nodiscard]] Author author() const;
  /// How a key is shown to people: by the name that the user gave it, and otherwise in hex.
  [[nodiscard]] std::string name_of(const PublicKey& key) const;
  /// The one in --token-file, or else in the environment.
  [[nodiscard]] std::optional<std::string> token() const;
  /// The claim in the CLAIM words, as --edges-only and --param leave it.
  [[nodiscard]] Claim claim() const { return claim_of(arguments_.all("CLAIM")); }
  [[nodiscard]] Claim claim_of(std::vector<std::string> words) const;
  /// `defaults`, as the options change them. The time counts from now.
  [[nodiscard]] ask::Limits limits(ask::Limits defaults) const;
  [[nodiscard]] ClaimOptions claim_options() const;

  /// Throws `invalid_input` if `what` would garble a terminal or JSON, or overwrite the repository.
  void check_binary_output(const std::string& file, std::string_view what) const;

  /// Prints one JSON object, whose fields `fill` writes, on a line of its own.
  void print_object(const std::function<void(JsonWriter&)>& fill);

  /// Prints an item of a list: as that object under --json, and otherwise as `text`.
  void print_item(std::string_view text, const std::function<void(JsonWriter&)>& fill);

  /// Says what a command did: as that object under --json, and otherwise as `summary` unless --quiet.
  void report(std::string_view summary, const std::function<void(JsonWriter&)>& fill);

  /// Says why another writer's work stopped a command, under --json as an object too, with any `fill` added.
  [[nodiscard]] Exit report_conflict(std::string_view reason,
                                     const std::function<void(JsonWriter&)>& fill = {});

 private:
  Console& console_;
  const Arguments& arguments_;
  Runtime runtime_;
  mutable std::optional<Location> location_;
  std::optional<Repository> repository_;
  std::unique_ptr<LightClone> light_clone_;
  // The token and the key are kept, since standard input can be read only once.
  mutable std::optional<std::string> token_;
  mutable std::optional<SigningKey> signing_key_;
  mutable std::optional<std::map<PublicKey, std::string>> key_names_;
};

[[nodiscard]] std::optional<std::string> token_in_environment();

/// How a commit is shown to people.
[[nodiscard]] std::string abbreviated(const Handle& commit);

}  // namespace bbg::cli
