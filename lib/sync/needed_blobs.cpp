#include "bbg/sync/needed_blobs.h"

#include "bbg/base/sort.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/stores/reachability.h"

namespace bbg {

std::vector<Handle> needed_blobs(BlobSource& blobs, std::span<const Handle> known,
                                 std::span<const Handle> heads, std::vector<Handle> metadata,
                                 std::span<const ListedFile> files) {
  std::vector<Handle> shared;
  std::ranges::copy_if(known, std::back_inserter(shared),
                       [&](const Handle& commit) { return blobs.contains(commit); });
  const std::vector<Commit> commits = commits_between(blobs, shared, heads);

  const std::vector<Handle> boundary = boundary_of(commits);
  HandleSet stops(boundary.begin(), boundary.end());
  stops.insert(heads.begin(), heads.end());
  std::vector<Handle> roots = std::move(metadata);
  for (const Commit& commit : commits) {
    stops.erase(commit.id);
    roots.push_back(commit.id);  // From here they are all one step away, instead of a long chain.
  }
  const HandleSet reached = reachable_from(blobs, std::move(roots), stops);

  std::vector<Handle> needed = stored_blobs_of(blobs, files);
  needed.insert(needed.end(), reached.begin(), reached.end());
  sort_distinct(needed);
  return needed;
}

}  // namespace bbg
