// A Store on a pile file. It hands the pile its hash function and its catalog, and turns the pile's
// exceptions into Errors.
#pragma once

#include "bbg/base/progress.h"
#include "bbg/index/run_folder.h"
#include "bbg/pile/pile.h"
#include "bbg/repo/store.h"

namespace bbg {

class PileStore final : public Store {
 public:
  /// `reporter` and `files` must outlive it. With no `catalog_folder`, it reads every record on opening.
  PileStore(const Path& path, std::optional<Path> catalog_folder, Reporter& reporter,
            pile::FileSystem& files = pile::posix_file_system());

  /// Durably creates an empty pile unless `path` exists.
  static void create(const Path& path, pile::FileSystem& files = pile::posix_file_system());

  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override;
  void refresh() override;
  [[nodiscard]] std::vector<BranchPointer> branches() override;
  [[nodiscard]] bool swap_branch(const BranchSwap& swap, std::span<const Blob> blobs,
                                 std::uint64_t unix_ms) override;

  /// Visits every record, hashing every blob. Returns the size of the torn tail, if any.
  std::uint64_t scan(const std::function<void(const pile::ScannedRecord&)>& visit);

  [[nodiscard]] const Path& path() const { return pile_.path(); }

 private:
  void save_catalog();

  std::optional<RunFolder> catalog_folder_;
  Reporter& reporter_;
  pile::Pile pile_;
};

/// BLAKE3, as the pile takes it.
[[nodiscard]] std::unique_ptr<pile::Hasher> pile_hasher();

}  // namespace bbg
