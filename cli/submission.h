// The operations of one command, on their way into a commit, or into a file of signed signals.
#pragma once

#include <deque>

#include "bbg/wallet/wallet.h"

#include "publish.h"
#include "turn.h"

namespace bbg::cli {

inline constexpr Parameter signal_option{
    "--signal", Takes::value, "Commit nothing; write a signed signal that 'bbg ingest' takes", "FILE"};
inline constexpr Parameter private_option{"--private", Takes::flag,
                                          "Publish only totals by link and by author, not who linked what"};

inline constexpr std::string_view neuron_notes =
    "A NEURON is the 64 hex digits that 'bbg key show' prints, or the name of one of your keys.";

/// The options that every Submission reads, after `parameters`.
[[nodiscard]] std::vector<Parameter> with_submission_options(std::vector<Parameter> parameters);

class Submission {
 public:
  /// Both must outlive it. The branch is not locked or read until something needs it.
  Submission(Context& context, const Arguments& arguments);

  /// Writes the signals to `file` instead of committing them. With `base`, no repository is needed.
  void divert(std::string file, std::optional<Checkpoint> base = std::nullopt);

  [[nodiscard]] SignalDrafts& drafts() { return *drafts_; }
  /// Where new links go, by --private.
  [[nodiscard]] SignalBuilder& links() {
    return arguments_.has("--private") ? drafts_->hidden : drafts_->open;
  }
  void add(const Operation& operation) { drafts_->open.add(operation); }

  [[nodiscard]] bool is_private() const { return !private_.empty() || !drafts_->hidden.is_empty(); }

  /// Takes in signals that others have signed, which lie end to end. `file` is for messages.
  void add_signed(const std::string& file, ByteView bytes);

  /// Turns the links so far into what it takes for them to be the signer's only ones.
  void replace_links();

  [[nodiscard]] const Checkpoint& checkpoint();
  [[nodiscard]] NeuronId neuron() { return neuron_id(checkpoint().suite(), author_.key.public_key()); }
  /// The neuron with this id, or that of one of the user's keys.
  [[nodiscard]] NeuronId neuron_named(std::string_view word);
  [[nodiscard]] Wallet wallet();
  void read_state(const std::function<void(StateReader&)>& read);

  /// Commits or writes, and reports `what` and `fields`. `message` stands in for --message.
  [[nodiscard]] Exit finish(std::string_view message, std::string_view what,
                            const std::function<void(JsonWriter&)>& fields = nullptr);
  /// The same, reporting how many links come and go.
  [[nodiscard]] Exit finish_links(std::string_view message);

 private:
  struct Entry {
    std::string file;  ///< Empty for the user's own.
    ByteView bytes;
    SignalId id;
  };

  [[nodiscard]] Workspace& workspace();
  [[nodiscard]] Commit head() { return signal_file_ ? context_.commit_to_read() : workspace().head(); }
  void sign_drafts();
  /// `signal` points into `storage_`. `seal_anyway` makes it private even if its signer did not ask for that.
  void take(const std::string& file, Signal signal, bool seal_anyway);
  /// Seals the private signals and frees `storage_`, after which only the ids and files of entries are valid.
  [[nodiscard]] Batch gather();
  [[noreturn]] void refuse(const Rejection& rejection) const;
  [[nodiscard]] Exit write_signals(std::string_view what, const std::function<void(JsonWriter&)>& fields);

  Context& context_;
  const Arguments& arguments_;
  Author author_;
  std::optional<std::string> signal_file_;
  std::optional<Turn> turn_;
  std::optional<Checkpoint> checkpoint_;

  std::unique_ptr<SignalDrafts> drafts_ = std::make_unique<SignalDrafts>();
  std::deque<ByteWriter> storage_;
  std::vector<Entry> entries_;
  std::vector<ByteView> public_;
  std::vector<Signal> private_;
  std::size_t linked_ = 0;
  std::size_t unlinked_ = 0;
};

}  // namespace bbg::cli
