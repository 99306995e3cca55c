// The life cycle of a repository's graph sources: registered in its nameservice, built from its commits, and
// kept in its index folder. No root covers them, and the pile can always give them again.
//
// One thread uses it at a time. Any number of processes may share the repository.
#pragma once

#include <atomic>

#include "bbg/repo/ledgers.h"
#include "bbg/sources/source.h"

namespace bbg {

struct UpdateOptions {
  std::string holder;  ///< Of the lease. No other running update may have this name.
  std::uint64_t lease_seconds = 60;
  bool rebuild = false;
  const std::atomic<bool>* is_cancelled = nullptr;  ///< Once it is set, the update throws `over_limit`.
};

struct Updated {
  std::uint64_t index_t = 0;
  std::uint64_t commits = 0;  ///< That were read.
  std::uint64_t added = 0;
  std::uint64_t skipped = 0;  ///< Values that the index cannot use.
  bool was_rebuilt = false;
};

class Sources {
 public:
  /// `repository` must outlive it, and `location` is where that is. Throws `invalid_input` for a lone pile.
  Sources(Repository& repository, const Location& location, const Clock& clock);

  [[nodiscard]] Repository& repository() { return repository_; }
  /// Throws `io` if there is none.
  [[nodiscard]] const Path& index_folder() const;

  /// These three throw `invalid_input` if there is no such thing.
  [[nodiscard]] Address ledger_of(std::string_view branch);
  [[nodiscard]] Source find(const Address& address);
  [[nodiscard]] Commit head_of(const Source& source);
  /// Nothing once its branch has been deleted.
  [[nodiscard]] std::optional<Commit> find_head_of(const Source& source);

  /// In order of address. It warns of those that cannot be used, and leaves them out.
  [[nodiscard]] std::vector<Source> list();

  /// Registers it, with nothing indexed yet. Conflicts if the address is taken.
  [[nodiscard]] WriteResult create(const Address& address, const Address& ledger, const SourceConfig& config);
  /// Retracts it and removes its files.
  [[nodiscard]] WriteResult remove(const Address& address);

  /// Brings it to its ledger's head under the index lease, and publishes that. Conflicts while another holder
  /// has the lease.
  [[nodiscard]] std::variant<Updated, Conflict> update(const Address& address, const UpdateOptions& options);

 private:
  [[nodiscard]] Record record_of(const Address& address);

  Repository& repository_;
  std::optional<Path> index_folder_;
  Clock clock_;
  Ledgers names_;
};

}  // namespace bbg
