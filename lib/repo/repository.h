// A store of commits and branches, and the index that makes their states fast to read.
//
// One thread uses a Repository at a time. Any number, in any number of processes, may share the files.
#pragma once

#include "bbg/prover/prove.h"
#include "bbg/repo/commits/author.h"
#include "bbg/repo/commits/branch.h"
#include "bbg/repo/commits/replay.h"
#include "bbg/repo/commits/revision.h"
#include "bbg/repo/local/location.h"
#include "bbg/repo/local/settings.h"

namespace bbg {

/// Puts the first commit of a new history in `blobs`.
[[nodiscard]] Commit write_genesis(BlobBuffer& blobs, std::string name, const Author& author,
                                   SuiteId suite = SuiteId::blake3, const Rules& rules = {});

struct BranchOrigin {
  std::string branch;
  std::string source;  ///< The branch that it was made from.
};

class Repository {
 public:
  /// With no `index_folder`, a temporary one is used. Keeps a reference to the reporter of `runtime`.
  Repository(std::unique_ptr<Store> store, const Runtime& runtime,
             std::optional<Path> index_folder = std::nullopt, Settings settings = Settings(),
             std::optional<Path> names_file = std::nullopt);

  [[nodiscard]] static Repository open(const Location& location, const Runtime& runtime);

  /// Opens a repository after creating whichever of its files are missing. It has no branch until `found` is
  /// called.
  [[nodiscard]] static Repository create(const Location& location, const Runtime& runtime);

  /// Writes the genesis commit and the default branch. Throws `invalid_input` if there is any branch.
  void found(std::string name, const Author& author, SuiteId suite = SuiteId::blake3,
             const Rules& rules = {});

  [[nodiscard]] Store& store() { return *store_; }
  [[nodiscard]] const StateIndex& index() const { return index_; }
  [[nodiscard]] const Runtime& runtime() const { return runtime_; }
  [[nodiscard]] Settings& settings() { return settings_; }
  [[nodiscard]] const std::optional<Path>& names_file() const { return names_file_; }

  /// Waits for the writers' lock, and then reads what earlier writers stored. Writing without the lock is
  /// just as safe, but may end in a conflict. The lock lasts as long as the File.
  [[nodiscard]] File take_turn();

  /// All branches in order of name, tracking branches included.
  [[nodiscard]] std::vector<Branch> branches();
  [[nodiscard]] std::optional<Branch> find_branch(std::string_view name);
  [[nodiscard]] std::optional<Branch> find_current_branch();
  /// `branch` and `current_branch` throw `invalid_input` if there is no such branch, and `head_of` if the
  /// branch has no commit.
  [[nodiscard]] Branch branch(std::string_view name);
  [[nodiscard]] Branch current_branch();
  [[nodiscard]] Commit head_of(const Branch& branch);

  /// The records of all tags, in order of name. The record of the tag "v1" is named "tag:v1".
  [[nodiscard]] std::vector<Branch> tags();
  [[nodiscard]] std::optional<Branch> find_tag(std::string_view name);
  [[nodiscard]] std::vector<Branch> branches_and_tags();

  /// The commits that branches and tags point at.
  [[nodiscard]] std::vector<Handle> heads();
  /// What revisions and selectors are read against.
  [[nodiscard]] Refs refs();
  /// The repository's genesis id, or nullopt if bbg has made no commit here.
  [[nodiscard]] std::optional<GenesisId> genesis();

  /// Returns false if another writer got in the way. Throws `invalid_input` for a name that is taken or not
  /// valid. `source` is the branch that it is made from, if any.
  [[nodiscard]] bool create_branch(std::string_view name, const Commit& start, const Author& author,
                                   const std::optional<std::string>& source = std::nullopt);
  /// Returns false if the tag exists, or another writer got in the way. Throws `invalid_input` for a name
  /// that is a branch's or not valid, and for a key that is not an allowed signer.
  [[nodiscard]] bool create_tag(std::string_view name, const Commit& commit, std::string_view message,
                                const Author& author);
  /// Deletes a branch or a tag. Returns false, and deletes nothing, if it has moved. Its commits stay in the
  /// pile until a gc.
  [[nodiscard]] bool delete_branch(const Branch& branch);

  /// Throws `invalid_input` if there is a list of allowed signers and one of `commits` is by none of them.
  void check_signers(std::span<const Commit> commits) const;
  /// Throws `invalid_input` if there is a list of allowed signers and none of them signed the branch's head.
  void check_signer(const Branch& branch) const;

  [[nodiscard]] Answer get(const Commit& commit, const Claim& claim, const ClaimOptions& options = {});
  /// The signed head of a branch or tag that is at `commit`, if there is one. Among several, the one that
  /// `branch` names is preferred, and then a branch to a tag.
  [[nodiscard]] std::optional<SignedHead> signed_head_at(const Commit& commit, std::string_view branch);
  /// Answers and proves `claim`. The proof carries the signed head that `signed_head_at` finds, if any.
  [[nodiscard]] Proved prove(const Commit& commit, const Claim& claim,
                             std::string_view branch = default_branch, const ClaimOptions& options = {});

  /// The state at `commit`, replayed if the index has not saved it. Call this, and use its result, inside
  /// `healing_index`.
  [[nodiscard]] IndexedState state_at(const Commit& commit, const Runtime& runtime);

  /// Calls `read` with the state at `commit`, and again if the index proves to be damaged and is rebuilt.
  void read_state(const Commit& commit, const std::function<void(ProvableState&)>& read);

  /// Runs `work`. If it throws `damaged_index`, clears the index and runs it once more.
  void healing_index(const std::function<void()>& work);

  /// Saves a state in the index. A failure is only a warning, since the state can be replayed from the pile.
  void save_state(const Checkpoint& checkpoint, const IndexedState& state);

  /// Tells the nameservice where the branches and their saved states are. A failure is only a warning, since
  /// the nameservice catches up whenever it is next used.
  void update_names(const std::optional<BranchOrigin>& origin = std::nullopt);

  /// Discards all saved states, and replays every branch.
  void reindex();

 private:
  [[nodiscard]] std::set<Root> head_roots();

  std::unique_ptr<Store> store_;
  Runtime runtime_;
  Settings settings_;
  std::optional<Path> names_file_;
  std::unique_ptr<TemporaryFolder> temporary_index_;
  RunFolder index_folder_;
  StateIndex index_;
  std::map<Id, Branch> known_branches_;
};

}  // namespace bbg
