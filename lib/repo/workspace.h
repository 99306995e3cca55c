// Commits in the making. They are visible to no one else until they are pushed.
#pragma once

#include "bbg/repo/repository.h"
#include "bbg/state/signal_builder.h"

namespace bbg {

/// A Workspace holds the index's write lock, so other writers to the same repository wait for it, and
/// a thread must not open a second one or read unsaved states meanwhile.
class Workspace final : public BlobSource {
 public:
  /// Starts at the branch's latest head. `repository` must outlive it.
  Workspace(Repository& repository, std::string_view branch, Author author);

  [[nodiscard]] const Commit& head() const { return head_; }
  [[nodiscard]] const Checkpoint& checkpoint() const { return checkpoint_; }

  /// Signs `links` as one signal, made on the current root.
  [[nodiscard]] Batch sign(SignalBuilder& links) const;

  /// Throws `invalid_input`, and commits nothing, if any signal is refused.
  const Commit& commit(const Batch& batch, std::string_view message);

  /// Durably moves the branch to `head`. False, with nothing changed, if another writer moved it first.
  [[nodiscard]] bool push();

  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override;

 private:
  Repository& repository_;
  Author author_;
  StateIndex::Lock lock_;
  Branch branch_;
  Commit head_;
  Checkpoint checkpoint_;
  std::optional<IndexedState> state_;  ///< That of `head_`, once it has been needed.
  BlobBuffer unpushed_;
};

}  // namespace bbg
