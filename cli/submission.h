// The options and the report that all commands share which sign operations: they commit them, or with
// --signal write them to a file.
#pragma once

#include "bbg/repo/locked_workspace.h"
#include "bbg/wallet/batch_draft.h"

#include "publish.h"

namespace bbg::cli {

inline constexpr Parameter signal_option{"--signal", Takes::value,
                                         "Commit nothing; write a signed signal that 'bbg ingest' takes",
                                         "FILE", ValueKind::file};
inline constexpr Parameter stage_option{"--stage", Takes::flag,
                                        "Leave them for the next 'bbg commit', together with any facts"};
inline constexpr Parameter private_option{"--private", Takes::flag,
                                          "Publish only totals by link and by author, not who linked what"};

inline constexpr Parameter as_option{"--as", Takes::value,
                                     "Act for this author, who has run 'bbg key allow' for your key",
                                     "NEURON", ValueKind::key};

inline constexpr std::string_view neuron_notes =
    "A NEURON is the 64 hex digits that 'bbg key show' prints, or the name of one of your keys.";

/// The neuron with this id, or that of one of the user's keys.
[[nodiscard]] NeuronId neuron_named(const HashSuite& suite, std::string_view word);

/// The options that every Submission reads, after `parameters`.
[[nodiscard]] std::vector<Parameter> with_submission_options(std::vector<Parameter> parameters);

class Submission {
 public:
  /// Keeps references to both. The branch is not locked or read until something needs it.
  Submission(Context& context, const Arguments& arguments);

  /// Writes the signals to `file` instead of committing them. With `base`, no repository is needed.
  void divert(std::string file, std::optional<Checkpoint> base = std::nullopt);

  [[nodiscard]] SignalDrafts& drafts() { return batch_.own(); }
  /// Where new links go, by --private.
  [[nodiscard]] SignalBuilder& links() { return batch_.own_links(arguments_.has("--private")); }
  void add(const Operation& operation) { drafts().open.add(operation); }

  [[nodiscard]] bool is_private() const { return batch_.has_private_signals(); }

  /// Takes in signals that others have signed, which lie end to end. `file` is for messages.
  void add_signed(const std::string& file, ByteView bytes);

  /// Turns the links so far into what it takes for them to be the signer's only ones.
  void replace_links();

  [[nodiscard]] const Checkpoint& checkpoint();
  /// Whose operations these are: the key's own neuron, or that of --as.
  [[nodiscard]] NeuronId neuron() { return principal().value_or(signer()); }
  [[nodiscard]] NeuronId neuron_named(std::string_view word) {
    return cli::neuron_named(checkpoint().suite(), word);
  }
  [[nodiscard]] Wallet wallet();
  void read_state(const std::function<void(StateReader&)>& read);

  /// Commits or writes, and reports `what` and `fields`. `message` stands in for --message.
  [[nodiscard]] Exit finish(std::string_view message, std::string_view what,
                            const std::function<void(JsonWriter&)>& fields = nullptr);
  /// The same, reporting how many links come and go.
  [[nodiscard]] Exit finish_links(std::string_view message);

 private:
  [[nodiscard]] Workspace& workspace();
  [[nodiscard]] Commit head() { return signal_file_ ? context_.commit_to_read() : workspace().head(); }
  [[nodiscard]] Exit stage_signals(std::string_view what, const std::function<void(JsonWriter&)>& fields);
  [[nodiscard]] NeuronId signer() {
    return neuron_id(checkpoint().suite(), batch_.author().key.public_key());
  }
  /// The neuron of --as, unless that is the signer's own.
  [[nodiscard]] std::optional<NeuronId> principal();
  void sign_drafts();
  [[nodiscard]] Exit write_signals(std::string_view what, const std::function<void(JsonWriter&)>& fields);

  Context& context_;
  const Arguments& arguments_;
  BatchDraft batch_;
  std::optional<std::string> signal_file_;
  std::optional<LockedWorkspace> locked_;
  std::optional<Checkpoint> checkpoint_;
};

}  // namespace bbg::cli
