#include "bbg/sync/remote.h"

#include "bbg/base/text.h"
#include "bbg/repo/history.h"
#include "bbg/repo/reachability.h"
#include "bbg/sync/disk_remote.h"

namespace bbg {

std::string absolute_url(std::string_view url) {
  constexpr std::string_view file_scheme = "file://";
  if (url.starts_with(file_scheme)) {
    url.remove_prefix(file_scheme.size());
  } else if (url.find("://") != std::string_view::npos) {
    fail(ErrorKind::invalid_input, quote(url),
         " is not a path; a remote is a repository's folder or a pile file");
  }
  if (url.empty()) fail(ErrorKind::invalid_input, "the path of a remote cannot be empty");
  return std::filesystem::weakly_canonical(std::filesystem::absolute(url));
}

std::unique_ptr<Remote> open_remote(std::string_view url, const Runtime& runtime) {
  const Path path = absolute_url(url);
  const std::optional<Location> location =
      std::filesystem::is_regular_file(path) ? Location::of_pile(path) : Location::find(path);
  if (!location) fail(ErrorKind::invalid_input, "there is no repository or pile at ", path.string());
  return std::make_unique<DiskRemote>(*location, runtime);
}

Traffic Traffic::of(const BlobBuffer& buffer) {
  Traffic traffic{buffer.blobs().size()};
  for (const Blob& blob : buffer.blobs()) traffic.bytes += blob.bytes.size();
  return traffic;
}

std::vector<Handle> blobs_between(BlobSource& blobs, std::span<const Handle> known,
                                  std::span<const Handle> heads, std::vector<Handle> metadata) {
  std::vector<Handle> shared;
  std::ranges::copy_if(known, std::back_inserter(shared),
                       [&](const Handle& commit) { return blobs.contains(commit); });
  const std::vector<Commit> commits = commits_between(blobs, shared, heads);

  const std::vector<Handle> boundary = boundary_of(commits);
  HandleSet stops(boundary.begin(), boundary.end());
  stops.insert(heads.begin(), heads.end());
  for (const Commit& commit : commits) {
    stops.erase(commit.id);
    metadata.push_back(commit.id);  // From here they are all one step away, instead of a long chain.
  }
  const HandleSet reached = reachable_from(blobs, std::move(metadata), stops);
  std::vector<Handle> sorted(reached.begin(), reached.end());
  std::ranges::sort(sorted);
  return sorted;
}

}  // namespace bbg
