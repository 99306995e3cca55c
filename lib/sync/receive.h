// The one gate through which commits from elsewhere enter a repository, by fetch or by push.
#pragma once

#include "bbg/repo/repository.h"
#include "bbg/shares/listed_file.h"

namespace bbg {

/// Branches from elsewhere, and their blobs, which have passed every check but are not yet stored.
class Arrival {
 public:
  enum class History { own, new_one };

  /// Checks that the new commits belong to the repository's history and have allowed signers, that every
  /// signature is valid and every blob is there, that replay gives every root, and that files match their
  /// cids. Throws `invalid_input` for an unrelated history or a refused signer, and `damaged` for the rest.
  /// Keeps references to `repository` and `blobs`.
  Arrival(Repository& repository, BlobBuffer& blobs, const std::vector<Branch>& branches,
          History history = History::own);

  /// Stores the blobs, including any added to the buffer since the checks, and moves the branches. Returns
  /// false if another writer got in the way.
  [[nodiscard]] bool store(std::vector<BranchSwap> swaps, const Clock& clock);

 private:
  void check_related(std::span<const Commit> commits, std::span<const Handle> heads, History history);
  void check_files(std::span<const ListedFile> files, std::span<const Handle> heads);

  Repository& repository_;
  BlobBuffer& blobs_;
  BlobOverlay all_;
  std::vector<Handle> needs_;
  std::map<Handle, IndexedState> states_;
};

[[noreturn]] void refuse_unrelated();

}  // namespace bbg
