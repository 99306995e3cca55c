// A store of commits and branches, and the index that makes their states fast to read.
//
// One thread uses a Repository at a time. Any number, in any number of processes, may share the files.
#pragma once

#include "bbg/proof/prove.h"
#include "bbg/repo/author.h"
#include "bbg/repo/branch.h"
#include "bbg/repo/location.h"
#include "bbg/repo/replay.h"

namespace bbg {

class Repository {
 public:
  /// With no `index_folder`, a temporary one is used. The reporter must outlive the Repository.
  Repository(std::unique_ptr<Store> store, std::optional<Path> index_folder, const Runtime& runtime);

  [[nodiscard]] static Repository open(const Location& location, const Runtime& runtime);

  /// Creates the pile if need be, and founds a repository in it.
  [[nodiscard]] static Repository create(const Location& location, std::string name, const Author& author,
                                         const Runtime& runtime, SuiteId suite = SuiteId::blake3);

  /// Writes the genesis commit and the default branch. Throws `invalid_input` if there is any branch.
  void found(std::string name, const Author& author, SuiteId suite = SuiteId::blake3);

  [[nodiscard]] Store& store() { return *store_; }
  [[nodiscard]] const StateIndex& index() const { return index_; }
  [[nodiscard]] const Runtime& runtime() const { return runtime_; }

  /// In order of name.
  [[nodiscard]] std::vector<Branch> branches();
  [[nodiscard]] std::optional<Branch> find_branch(std::string_view name);
  /// The branch that commands work on. Throws `invalid_input` if there is none.
  [[nodiscard]] Branch current_branch();
  /// Throws `invalid_input` if it has no commit.
  [[nodiscard]] Commit head_of(const Branch& branch);

  [[nodiscard]] Answer get(const Commit& commit, const Claim& claim);
  /// The proof carries a signed head if `commit` is a branch's head; `branch` is preferred.
  [[nodiscard]] Proved prove(const Commit& commit, const Claim& claim,
                             std::string_view branch = default_branch);

  /// Calls `read` with the state at `commit`, replaying if it is not saved. If the index proves to be
  /// damaged, it is rebuilt and `read` is called again.
  void read_state(const Commit& commit, const std::function<void(ProvableState&)>& read);

  /// Runs `work`, and once more on an empty index if that proves to be damaged.
  void healing_index(const StateIndex::Lock& lock, const std::function<void()>& work);

  /// Saves a state. Failing to is only a warning, since the pile can give it again.
  void save_state(const StateIndex::Lock& lock, const Checkpoint& checkpoint, const IndexedState& state);

  /// Discards all saved states, and replays every branch.
  void reindex();

 private:
  std::unique_ptr<Store> store_;
  std::unique_ptr<TemporaryFolder> temporary_index_;
  StateIndex index_;
  Runtime runtime_;
};

}  // namespace bbg
