// The rules of the nameservice, over any backend. No backend has to write two parts of a record at once: each
// operation is decided by one compare-and-set, and whatever follows from it may be cut short or repeated.
#pragma once

#include <memory>

#include "bbg/names/backend.h"
#include "bbg/names/name_service.h"
#include "bbg/system/clock.h"

namespace bbg {

class StoredNames final : public NameService {
 public:
  StoredNames(std::shared_ptr<NameBackend> backend, const Clock& clock)
      : backend_(std::move(backend)), clock_(clock) {}

  [[nodiscard]] std::optional<Record> find(const Address& address) override;
  [[nodiscard]] std::vector<Record> list(const RecordFilter& filter) override;
  [[nodiscard]] WriteResult create(const Registration& registration) override;
  [[nodiscard]] WriteResult retract(const Address& address,
                                    const std::optional<std::string>& reason) override;
  [[nodiscard]] WriteResult push(const Address& address, const ConcernPush& push) override;
  [[nodiscard]] std::chrono::milliseconds poll_interval() const override;

  /// For the owner of a pile: makes the ledger at `address` stand for a branch, with that `head`. A head that
  /// is in the way is overruled if `is_latest` then confirms this one; the index starts over, and the status
  /// moves on so that every watcher notices.
  void follow_branch(const Address& address, const GenesisId& repo, const ConcernValue& head,
                     const std::function<bool()>& is_latest);
  void end_branch(const Address& address);
  /// For a record that had to be created before its source was known. One that has a source keeps it.
  void set_source_branch(const Address& address, const std::string& source);

 private:
  enum class Writer { anyone, pile_owner };

  [[nodiscard]] WriteResult create_record(Meta meta);
  [[nodiscard]] WriteResult retract(const Address& address, const std::optional<std::string>& reason,
                                    Writer writer);
  /// Makes `stored` a live ledger of `repo`, or puts one in its place. False if another writer came between.
  [[nodiscard]] bool claim_for_branch(const Address& address, const std::optional<StoredRecord>& stored,
                                      const GenesisId& repo);
  /// Calls `attempt` with a fresh read until it returns true, and backs off in between.
  void until_settled(const Address& address,
                     const std::function<bool(const std::optional<StoredRecord>&)>& attempt);
  [[nodiscard]] bool write(const StoredRecord& stored, Concern concern, const ConcernValue& value);
  /// Writes out what the record already reads as.
  void settle(const Address& address);
  void count_child(const Meta& child);

  std::shared_ptr<NameBackend> backend_;
  Clock clock_;
};

}  // namespace bbg
