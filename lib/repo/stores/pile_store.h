// A Store on a pile file. It hands the pile its hash function and its catalog, and turns the pile's
// exceptions into Errors.
#pragma once

#include "bbg/base/progress.h"
#include "bbg/index/run_folder.h"
#include "bbg/pile/writer.h"
#include "bbg/repo/stores/reachability.h"
#include "bbg/repo/stores/store.h"

namespace bbg {

class PileStore final : public Store {
 public:
  /// Keeps references to `reporter` and `files`. With no `catalog_folder`, opening reads every record.
  PileStore(const Path& path, std::optional<Path> catalog_folder, Reporter& reporter,
            pile::FileSystem& files = pile::posix_file_system());

  /// Durably creates an empty pile unless `path` exists.
  static void create(const Path& path, pile::FileSystem& files = pile::posix_file_system());

  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override;
  [[nodiscard]] bool contains(const Handle& handle) override;
  void refresh() override;
  [[nodiscard]] std::vector<BranchPointer> branches() override;
  [[nodiscard]] bool apply(const StoreUpdate& update) override;

  /// Visits every record, hashing every blob. Returns the size of the torn tail, if any.
  std::uint64_t scan(const std::function<void(const pile::ScannedRecord&)>& visit);

  /// What goes into a copy.
  struct Selection {
    std::vector<BranchPointer> branches;
    HandleSet blobs;
  };

  /// Durably replaces `target` with a pile of the selection, in which blobs keep their order and times.
  void copy_to(const Path& target, const Selection& selection);

  /// Replaces the pile by a copy. `select` runs while no one can write; readers are not disturbed.
  void compact(const std::function<Selection()>& select);

  [[nodiscard]] const Path& path() const { return pile_.path(); }

 private:
  template <class Operation>
  auto reading(const Operation& operation);
  void copy_through(const Path& draft, const Path& target, const Selection& selection);
  void report_saved_tail(const pile::Writer& writer);
  void save_catalog();

  std::optional<RunFolder> catalog_folder_;
  Reporter& reporter_;
  pile::FileSystem& files_;
  pile::Pile pile_;
};

/// BLAKE3 behind the pile's Hasher interface.
[[nodiscard]] std::unique_ptr<pile::Hasher> pile_hasher();

}  // namespace bbg
