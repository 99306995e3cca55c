#include "bbg/sync/transfer.h"

namespace bbg {
namespace {

Fetched fill(const Location& location, Remote& remote, const std::string& url, const Clock& clock,
             const Runtime& runtime) {
  Repository repository = Repository::create(location, runtime);
  repository.settings().add_remote(default_remote, url);
  const std::optional<Fetched> fetched = fetch(repository, remote, default_remote, clock, true);
  if (!fetched) fail(ErrorKind::io, "another process wrote to the clone");
  if (fetched->changes.empty()) fail(ErrorKind::invalid_input, url, " has no branch to clone");
  const std::optional<Branch> theirs = repository.find_branch(fetched->current_branch);
  repository.settings().set_branch(theirs ? theirs->name : repository.current_branch().name);
  return *fetched;
}

}  // namespace

Fetched clone(std::string_view url, const Path& folder, bool bare, const Clock& clock,
              const Runtime& runtime) {
  const std::unique_ptr<Remote> remote = open_remote(url, runtime);
  Path target = std::filesystem::weakly_canonical(std::filesystem::absolute(folder));
  if (!target.has_filename()) target = target.parent_path();
  const bool exists = std::filesystem::exists(target);
  if (exists && !(std::filesystem::is_directory(target) && std::filesystem::is_empty(target))) {
    fail(ErrorKind::invalid_input, target.string(), " already exists and is not empty; name another folder");
  }

  // A folder that exists may be someone's working folder, so it is filled rather than replaced.
  const bool inside = exists && !bare;
  create_durable_folder(target.parent_path());
  const TemporaryFolder scratch(inside ? target : target.parent_path());
  const Path draft = scratch.path() / "clone";
  Fetched fetched = fill(Location::in(draft, bare), *remote, absolute_url(url), clock, runtime);
  rename_durably(inside ? draft / ".bbg" : draft, inside ? target / ".bbg" : target);
  return fetched;
}

}  // namespace bbg
