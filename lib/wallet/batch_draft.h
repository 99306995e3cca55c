// Gathers the signals of one commit: the author's own, which it signs, and those that others have signed. It
// then commits them, sealing the private ones, or gives their bytes for someone else to commit.
#pragma once

#include <deque>

#include "bbg/repo/workspace.h"
#include "bbg/wallet/wallet.h"

namespace bbg {

/// Calls its argument with a state, and again if the index proves to be damaged and is rebuilt.
using StateReading = std::function<void(const std::function<void(StateReader&)>&)>;

/// Every fault in a signal throws `invalid_input`, and names the file that the signal came from.
class BatchDraft {
 public:
  /// Keeps a reference to `reporter`, which gets its warnings.
  BatchDraft(Author author, Reporter& reporter) : author_(std::move(author)), reporter_(reporter) {}

  [[nodiscard]] const Author& author() const { return author_; }

  /// The author's operations that are not yet signed.
  [[nodiscard]] SignalDrafts& own() { return *own_; }
  [[nodiscard]] SignalBuilder& own_links(bool privately) { return privately ? own_->hidden : own_->open; }

  /// Replaces the links in `own_links` by the spends and new links that leave the author with just those
  /// links.
  void replace_own_links(const HashSuite& suite, const Wallet& wallet, const StateReading& read_state,
                         bool privately);

  /// Signs the author's operations as made on `base`. `secrecy` is that of the signal with the public ones.
  void sign_own(const Checkpoint& base, Secrecy secrecy);

  /// Copies signals that lie end to end in `bytes`. `seal_all` keeps them private even if their signers did
  /// not ask for that. With `contents`, any file that they list must be there.
  void add_signed(const HashSuite& suite, const std::string& file, ByteView bytes, bool seal_all,
                  BlobSource* contents);

  [[nodiscard]] bool has_private_signals() const { return !private_.empty() || !own_->hidden.is_empty(); }

  /// `signal_ids`, `links_added` and `links_removed` cover only the signals that are signed so far.
  [[nodiscard]] std::vector<SignalId> signal_ids() const;
  [[nodiscard]] std::size_t links_added() const { return links_added_; }
  [[nodiscard]] std::size_t links_removed() const { return links_removed_; }

  /// The signed signals end to end, as `add_signed` takes them.
  [[nodiscard]] ByteWriter signal_bytes() const;

  /// Makes one commit of all the signed signals and of `facts`, or none. It frees the signals' bytes, so
  /// afterwards only the counts are valid.
  FactCounts commit(Workspace& workspace, std::string_view message, FactPatch facts = {});

 private:
  struct Entry {
    std::string file;  ///< Empty for the author's own.
    ByteView bytes;
    SignalId id;
  };

  /// `signal` points into `storage_`.
  void keep(const std::string& file, Signal signal, bool is_private);
  [[nodiscard]] Batch seal_into_batch(Workspace& workspace);
  [[noreturn]] void refuse(const Rejection& rejection) const;

  Author author_;
  Reporter& reporter_;
  std::unique_ptr<SignalDrafts> own_ = std::make_unique<SignalDrafts>();
  std::deque<ByteWriter> storage_;
  std::vector<Entry> entries_;
  std::vector<ByteView> public_;
  std::vector<Signal> private_;
  std::size_t links_added_ = 0;
  std::size_t links_removed_ = 0;
};

}  // namespace bbg
