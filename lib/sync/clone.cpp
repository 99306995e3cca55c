#include "bbg/sync/connect.h"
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
  Fetched fetched;
  create_whole(folder, bare, [&](const Location& draft) {
    fetched = fill(draft, *remote, absolute_url(url), clock, runtime);
  });
  return fetched;
}

}  // namespace bbg
