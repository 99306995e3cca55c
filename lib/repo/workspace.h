// Commits in the making, on one branch. No one else sees them until they are pushed:
//
//   Workspace workspace(repository, "main", author);
//   workspace.commit(facts, "A message");
//   while (std::optional<Workspace> incoming = workspace.push()) {
//     if (incoming->merge(workspace).outcome == MergeOutcome::conflict) break;
//     workspace = std::move(*incoming);
//   }
#pragma once

#include "bbg/repo/repository.h"
#include "bbg/signing/signal_builder.h"
#include "bbg/trible/fact_change.h"
#include "bbg/tribleset/trible_set.h"

namespace bbg {

enum class MergeOutcome { up_to_date, fast_forward, merged, conflict };

/// A Term that owns its text.
struct KeptTerm {
  TermKind kind = TermKind::string;
  std::string text;
  std::string qualifier;
  Id id;

  [[nodiscard]] static KeptTerm of(const Term& term) {
    return {term.kind, std::string(term.text), std::string(term.qualifier), term.id};
  }
  [[nodiscard]] Term term() const { return {kind, text, qualifier, id}; }
};

/// The two sides of a merge disagree on the values of one attribute of one entity. Names are spelled as they
/// would be typed.
struct FactConflict {
  std::string graph;
  std::string entity;
  std::string attribute;
  std::string language;
  std::vector<KeptTerm> base;
  std::vector<KeptTerm> ours;
  std::vector<KeptTerm> theirs;
};

enum class Take { ours, theirs, both };
/// Whose values to keep, or the values that are wanted.
using Settlement = std::variant<Take, std::vector<KeptTerm>>;

struct MergeOptions {
  std::string message = "Merge";
  bool skip_conflicts = false;  ///< Leaves out the other side's signals that no longer apply.
  /// Makes it a conflict if both sides add a value to an attribute that has one value everywhere else.
  bool strict = false;
  /// Settles a conflict of facts, or leaves it open with nullopt. It may be asked about one more than once.
  std::function<std::optional<Settlement>(const FactConflict&)> settle;
};

struct MergeResult {
  MergeOutcome outcome;
  /// Signals of the other side that no longer apply: the conflict, or what was skipped.
  std::vector<Rejection> rejections;
  std::vector<FactConflict> fact_conflicts;  ///< Those that were left open.
};

/// The header for a new signal that is made on `checkpoint`.
[[nodiscard]] SignalHeader header_on(const Checkpoint& checkpoint, const Clock& clock);

/// A call that throws or reports a conflict leaves the Workspace as it was.
class Workspace final : public BlobSource {
 public:
  /// Starts at the branch's latest head. Keeps a reference to `repository`.
  Workspace(Repository& repository, std::string_view branch, Author author);

  [[nodiscard]] const Branch& branch() const { return branch_; }
  [[nodiscard]] const Clock& clock() const { return author_.clock; }
  /// Throws `invalid_input` on a branch that has no commit yet.
  [[nodiscard]] const Commit& head() const;
  /// The checkpoint of `head`. Throws `invalid_input` if the Rust crate made the head and it is not yet
  /// adopted.
  [[nodiscard]] Checkpoint checkpoint() { return head().read_checkpoint(*this); }

  /// Keeps a blob for facts to refer to.
  Handle put(ByteView bytes) { return unpushed_.put(bytes); }
  Handle put(Blob blob) { return unpushed_.put(std::move(blob)); }
  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override { return blobs().find(handle); }
  [[nodiscard]] bool contains(const Handle& handle) override { return blobs().contains(handle); }

  /// The facts that hold at a commit, if it is selected with all its ancestors, and otherwise those that the
  /// selected commits added. HEAD stands for `head`.
  [[nodiscard]] TribleSet checkout(std::string_view selector = "HEAD");

  /// Calls `read` with the state at `head`, and again if the index proves to be damaged and is rebuilt.
  void read_state(const std::function<void(ProvableState&)>& read);

  /// A head that the Rust crate made has no state. This gives it one, by merging it into the last bbg commit.
  /// Returns false if the head already has a state. Committing and merging do this first.
  bool adopt(std::string_view message = "Adopt facts");

  /// Signs `links` as one signal, made on the current root.
  [[nodiscard]] Batch sign(SignalBuilder& links);

  /// Commits all of the batch, or nothing and returns the first signal at fault. `manifest` is a blob that
  /// lists the blobs that the batch refers to.
  [[nodiscard]] std::optional<Rejection> try_commit(const Batch& batch, std::string_view message,
                                                    std::optional<Handle> manifest = std::nullopt);
  /// Like `try_commit`, but throws `invalid_input` if a signal is refused.
  void commit(const Batch& batch, std::string_view message, std::optional<Handle> manifest = std::nullopt);

  /// Commits the facts that are new, and returns how many. If nothing is new, makes no commit and returns
  /// nullopt, unless `allow_empty`.
  std::optional<std::size_t> commit(FactChange facts, std::string_view message, bool allow_empty = false);
  std::optional<std::size_t> commit(const TribleSet& facts, std::string_view message);

  /// Makes one commit of a batch and of those facts that are new, and returns how many those are. Throws
  /// `invalid_input` if a signal is refused.
  std::size_t commit(const Batch& batch, FactChange facts, std::string_view message);

  /// Commits what `patch` changes, and returns how much that is. If it changes nothing, makes no commit and
  /// returns nullopt, unless `allow_empty`.
  std::optional<FactCounts> commit_patch(FactPatch patch, std::string_view message, bool allow_empty = false);
  /// Makes one commit of a batch and of what `patch` changes, or none, and returns the first signal at fault.
  [[nodiscard]] std::variant<FactCounts, Rejection> try_commit_patch(FactPatch patch, const Batch& batch,
                                                                     std::string_view message);

  /// Makes a commit that only declares the latest rules. Returns false if the head has them.
  bool upgrade(std::string_view message);

  /// Merges with `head` as the first parent, or moves to `other` if that extends it.
  [[nodiscard]] MergeResult merge(const Commit& other, const MergeOptions& options = {});
  [[nodiscard]] MergeResult merge(const Workspace& other, const MergeOptions& options = {});

  /// Merges with the head of `upstream` as the first parent, so that the result can be pushed there. In a
  /// conflict, "ours" is still this side.
  [[nodiscard]] MergeResult merge_upstream(const Branch& upstream, const MergeOptions& options = {});

  /// Durably moves the branch to `head`. If another writer moved it first, nothing changes, and a
  /// Workspace at the branch's new head is returned.
  [[nodiscard]] std::optional<Workspace> push();

 private:
  /// A commit that is folded and signed, but not yet the head.
  struct Draft {
    Commit commit;
    BlobBuffer blobs;
    std::optional<IndexedState> state;
    std::vector<Rejection> skipped;
    std::optional<Rejection> refused;  ///< If set, the other members are not valid.
  };

  [[nodiscard]] BlobOverlay blobs() { return {unpushed_, repository_->store()}; }
  [[nodiscard]] IndexedState state_of(const Commit& commit);
  [[nodiscard]] Commit state_to_adopt_into();
  void draft(Draft& next, const Commit& first_parent, const Batch* batch, std::string_view message);
  [[nodiscard]] static Draft draft_of(FactPatch patch);
  void fit_to_head(FactPatch& patch);
  [[nodiscard]] std::optional<Rejection> commit_draft(Draft next, const Batch& batch,
                                                      std::string_view message);
  void advance(Draft next);
  [[nodiscard]] MergeResult merge_into(const Commit& first, const Commit& other, const MergeOptions& options,
                                       bool other_is_ours = false);
  [[nodiscard]] Draft draft_merge(const Commit& first, const Commit& other, RulesVersion rules,
                                  FactPatch facts, std::string_view message);
  [[nodiscard]] std::optional<Batch> twins_of(const Commit& first, const Commit& other);
  [[nodiscard]] MergeResult move_to(const Commit& commit);
  [[nodiscard]] std::vector<Handle> stored_ancestors();

  Repository* repository_;
  Author author_;
  Branch branch_;
  std::optional<Commit> head_;
  std::optional<IndexedState> state_;  ///< The state at `head_`, if this Workspace computed it.
  std::optional<Branch> upstream_;     ///< `push` keeps its signed head if the branch ends at its commit.
  BlobBuffer unpushed_;
};

}  // namespace bbg
