// Fetching, pushing and cloning. Only blobs that the other side lacks are moved.
#pragma once

#include "bbg/sync/remotes/remote.h"

namespace bbg {

struct BranchChange {
  std::string name;  ///< As the remote calls it.
  std::optional<Handle> old_head;
  std::optional<Handle> head;  ///< Unset if the branch was deleted, or has no commit.
};

/// The names of the tags that a fetch or a push dealt with.
struct TagTransfer {
  std::vector<std::string> added;
  std::vector<std::string>
      clashing;  ///< These name different commits on the two sides, and stay as they are.
};

struct Fetched {
  std::vector<BranchChange> changes;
  Traffic traffic;
  std::string current_branch;  ///< The remote's current branch.
  TagTransfer tags;
};

/// Brings the tracking branches of the remote called `name` up to date, and adds its new tags. Returns
/// nullopt if another writer got in the way. With `also_local`, every branch is created locally too, as the
/// remote signed it.
[[nodiscard]] std::optional<Fetched> fetch(Repository& repository, Remote& remote, std::string_view name,
                                           const Clock& clock, bool also_local = false);

enum class PushOutcome { up_to_date, pushed, behind };

struct Pushed {
  PushOutcome outcome;
  Traffic traffic;
  TagTransfer tags;
};

/// Pushes `branch`, which may be a tag's record, and the tags in its history to the remote called `name`. The
/// outcome is `behind`, and nothing is pushed, if there are commits to pull first or one of the tags clashes.
[[nodiscard]] Pushed push(Repository& repository, Remote& remote, std::string_view name, const Branch& branch,
                          const Author& author);

/// Makes a repository in `folder`, which must be missing or empty, with `url` as its origin. It appears
/// whole or not at all.
Fetched clone(std::string_view url, const Path& folder, bool bare, const Clock& clock,
              const Runtime& runtime);

}  // namespace bbg
