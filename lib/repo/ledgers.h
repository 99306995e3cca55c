// A repository's own nameservice, in which each branch is a ledger. The pile wins any disagreement: every
// call first brings those ledgers up to date, which also heals them after a crash or a lost database.
#pragma once

#include "bbg/names/sqlite_backend.h"
#include "bbg/names/stored_names.h"
#include "bbg/repo/repository.h"

namespace bbg {

/// The name in the genesis that `commit` descends from, as an address can hold it. Walks the history.
[[nodiscard]] std::string ledger_name_of(BlobSource& blobs, Commit commit);

/// The head that a ledger shows for a commit made by bbg. For a genesis it is the empty ("unborn") value.
[[nodiscard]] ConcernValue ledger_head_of(const Commit& commit);

class Ledgers final : public NameService {
 public:
  /// Keeps a reference to `repository`. If the repository has no `names_file`, names can be read but not
  /// written.
  Ledgers(Repository& repository, const Clock& clock,
          std::chrono::seconds patience = SqliteBackend::usual_patience);

  /// Opens the repository at `location`, and returns Ledgers that own it.
  [[nodiscard]] static std::unique_ptr<Ledgers> open(const Location& location, const Clock& clock,
                                                     const Runtime& runtime);

  [[nodiscard]] std::optional<Record> find(const Address& address) override;
  [[nodiscard]] std::vector<Record> list(const RecordFilter& filter) override;
  [[nodiscard]] WriteResult create(const Registration& registration) override;
  [[nodiscard]] WriteResult retract(const Address& address,
                                    const std::optional<std::string>& reason) override;
  [[nodiscard]] WriteResult push(const Address& address, const ConcernPush& push) override;

  /// Moves heads, retracts deleted branches, and publishes each saved index whose lease is free.
  void catch_up();
  /// Catches up, and records which branch a new one was made from, which the pile does not store.
  void note_origin(const BranchOrigin& origin);

  /// Rebuilds the index while holding every ledger's lease, and publishes it as a new revision.
  [[nodiscard]] WriteResult reindex();

  [[nodiscard]] SqliteBackend& database() { return *database_; }

 private:
  struct Head {
    Commit commit;
    Checkpoint checkpoint;
  };
  /// The pile's branches, and the live records that stand for branches.
  struct View {
    std::map<Address, Head> heads;
    std::map<Address, Record> records;
  };

  [[nodiscard]] View read_view();
  [[nodiscard]] bool is_current(const View& view) const;
  [[nodiscard]] bool is_current(const View& view, const Address& address) const;
  [[nodiscard]] bool can_publish_index(const Record& record, const Head& head) const;
  void update(const Address& address, const Head& head);
  void publish_index_of(const Address& address, const Head& head);
  /// Catches up and runs `write`, with no other writer in between.
  [[nodiscard]] WriteResult writing(const std::function<WriteResult()>& write);

  std::unique_ptr<Repository> own_repository_;
  Repository& repository_;
  Clock clock_;
  std::shared_ptr<SqliteBackend> database_;
  StoredNames names_;
};

}  // namespace bbg
