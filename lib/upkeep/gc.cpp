#include "bbg/upkeep/gc.h"

#include "bbg/base/parallel.h"
#include "bbg/repo/commits/branch.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/local/location.h"

namespace bbg {
namespace {

enum class TrackingBranches { kept, dropped };

struct Reached {
  PileStore::Selection selection;
  std::vector<ListedFile> files;  ///< The files whose content is in `selection`.
};

/// A damaged header can hide a commit, and all that it leads to would then look unreachable. Reading
/// the branches and their histories first turns that into an error.
Reached select_reachable(PileStore& store, TrackingBranches tracking, const StateIndex* index) {
  PileStore::Selection selection;
  std::vector<Handle> roots;
  std::vector<Handle> heads;
  for (const BranchPointer& pointer : store.branches()) {
    const Branch branch = Branch::read(store, pointer);
    if (branch.upstream && tracking == TrackingBranches::dropped) continue;
    selection.branches.push_back(pointer);
    roots.push_back(pointer.metadata);
    if (branch.head) heads.push_back(*branch.head);
  }
  for (const Commit& commit : history_of(store, heads)) roots.push_back(commit.id);
  selection.blobs = reachable_from(store, std::move(roots));
  Reporter silent;
  std::vector<ListedFile> files = FileLister{store, index, {available_threads(), silent}}.listed_by(heads);
  for (const Handle& handle : stored_blobs_of(store, files)) selection.blobs.insert(handle);
  return {std::move(selection), std::move(files)};
}

}  // namespace

Collection collect_garbage(PileStore& store, bool dry_run, const StateIndex* index) {
  Collection collection;
  const auto select = [&] {
    Reached reached = select_reachable(store, TrackingBranches::kept, index);
    collection.kept_files = std::move(reached.files);
    PileStore::Selection selection = std::move(reached.selection);
    HandleSet uncounted = selection.blobs;
    collection.new_size = selection.branches.size() * pile::header_size;
    store.scan([&](const pile::ScannedRecord& scanned) {
      const auto* blob = std::get_if<pile::BlobHeader>(&scanned.record);
      const std::uint64_t size = pile::header_size + (blob != nullptr ? pile::padded(blob->length) : 0);
      collection.old_size += size;
      if (blob == nullptr) return;
      if (!scanned.intact && !selection.blobs.contains({blob->hash})) {
        // Its header may be what is wrong, so it could be a blob that is needed.
        fail(ErrorKind::damaged, store.path().string(), " is damaged at offset ", scanned.offset,
             ", so nothing was collected");
      }
      const bool kept = scanned.intact && uncounted.erase({blob->hash}) > 0;
      ++(kept ? collection.kept_blobs : collection.dropped_blobs);
      if (kept) collection.new_size += size;
    });
    return selection;
  };
  if (dry_run) {
    select();
  } else {
    store.compact(select);
  }
  return collection;
}

PileStore::Selection write_archive(PileStore& store, const Path& target, const StateIndex* index) {
  check_output(target, store.path());
  std::error_code missing;
  if (std::filesystem::exists(target, missing) && !std::filesystem::is_regular_file(target, missing)) {
    fail(ErrorKind::invalid_input, target.string(), " is not a regular file; name a file for the archive");
  }
  PileStore::Selection selection = select_reachable(store, TrackingBranches::dropped, index).selection;
  store.copy_to(target, selection);
  return selection;
}

}  // namespace bbg
