// Fetching from and pushing to a path on this machine.
#pragma once

#include "bbg/sync/remotes/remote.h"

namespace bbg {

/// A repository or a lone pile that this process can open.
class DiskRemote final : public ListingRemote {
 public:
  DiskRemote(Repository repository, bool bare) : repository_(std::move(repository)), bare_(bare) {}
  DiskRemote(const Location& location, const Runtime& runtime)
      : DiskRemote(Repository::open(location, runtime), location.bare) {}

  [[nodiscard]] Repository& repository() { return repository_; }

  [[nodiscard]] Advertisement advertise() override;
  [[nodiscard]] std::vector<Handle> blobs_for(std::span<const RemoteBranch> wanted,
                                              std::span<const Handle> known) override;
  void get_blobs(std::span<const Handle> handles, BlobBuffer& into) override;
  [[nodiscard]] std::vector<Handle> lacking(std::span<const Handle> handles) override;
  [[nodiscard]] bool push(const BranchSwap& swap, BlobBuffer& blobs, const Clock& clock) override;

 private:
  [[nodiscard]] bool is_unborn();

  Repository repository_;
  bool bare_;
};

}  // namespace bbg
