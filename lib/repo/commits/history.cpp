#include "bbg/repo/commits/history.h"

#include "bbg/repo/commits/history_walk.h"

namespace bbg {
namespace {

/// Walks both sides down together, highest `t` first, until only known commits are left. Returns nullopt on
/// meeting a commit with no `t`, or with a `t` that is not below its child's.
std::optional<std::vector<Commit>> descend_by_height(BlobSource& blobs, std::span<const Handle> known,
                                                     std::span<const Handle> wanted) {
  struct Visit {
    Commit commit;
    bool is_known;
  };
  std::map<std::pair<std::uint64_t, Handle>, Visit, std::greater<>> frontier;
  const auto reach = [&](std::span<const Handle> ids, bool is_known, std::uint64_t below) {
    return std::ranges::all_of(ids, [&](const Handle& id) {
      const Commit commit = Commit::read(blobs, id);
      if (!commit.step || commit.step->t >= below) return false;
      frontier.try_emplace({commit.step->t, id}, Visit{commit, is_known}).first->second.is_known |= is_known;
      return true;
    });
  };

  if (!reach(known, true, UINT64_MAX) || !reach(wanted, false, UINT64_MAX)) return std::nullopt;
  std::vector<Commit> commits;
  while (std::ranges::any_of(frontier, [](const auto& entry) { return !entry.second.is_known; })) {
    auto highest = frontier.extract(frontier.begin());
    auto& [commit, is_known] = highest.mapped();
    if (!reach(commit.parents, is_known, highest.key().first)) return std::nullopt;
    if (!is_known) commits.push_back(std::move(commit));
  }
  return commits;
}

}  // namespace

std::vector<Commit> history_of(BlobSource& blobs, std::span<const Handle> tips) {
  HistoryWalk walk(blobs, tips);
  walk.read_all();
  std::vector<Commit> history;
  while (std::optional<Commit> commit = walk.next()) history.push_back(std::move(*commit));
  return history;
}

std::vector<Commit> commits_between(BlobSource& blobs, std::span<const Handle> known,
                                    std::span<const Handle> wanted) {
  std::optional<std::vector<Commit>> commits = descend_by_height(blobs, known, wanted);
  if (!commits) {
    std::set<Handle> old;
    for (const Commit& commit : history_of(blobs, known)) old.insert(commit.id);
    commits = history_of(blobs, wanted);
    std::erase_if(*commits, [&](const Commit& commit) { return old.contains(commit.id); });
  }
  std::ranges::reverse(*commits);
  return std::move(*commits);
}

std::vector<Handle> boundary_of(std::span<const Commit> commits) {
  std::set<Handle> parents;
  for (const Commit& commit : commits) parents.insert(commit.parents.begin(), commit.parents.end());
  for (const Commit& commit : commits) parents.erase(commit.id);
  return {parents.begin(), parents.end()};
}

bool is_ancestor(BlobSource& blobs, const Handle& older, const Handle& newer) {
  return commits_between(blobs, {&newer, 1}, {&older, 1}).empty();
}

std::optional<Commit> last_state_of(BlobSource& blobs, const Commit& commit) {
  if (commit.step) return commit;
  std::optional<Commit> last;
  for (Commit& ancestor : history_of(blobs, commit.parents)) {
    if (ancestor.step && (!last || ancestor.step->t > last->step->t)) last = std::move(ancestor);
  }
  return last;
}

std::optional<GenesisId> genesis_of(BlobSource& blobs, const Commit& commit) {
  const std::optional<Commit> last = last_state_of(blobs, commit);
  return last ? std::optional(last->read_checkpoint(blobs).genesis()) : std::nullopt;
}

bool extends(BlobSource& blobs, const Commit& newer, const Commit& older) {
  if (!is_ancestor(blobs, older.id, newer.id)) return false;
  const std::optional<Commit> goal = last_state_of(blobs, older);
  if (!goal) return true;
  std::optional<Commit> at = last_state_of(blobs, newer);
  while (at && at->step && at->step->t > goal->step->t) at = Commit::read(blobs, at->parents.front());
  return at && at->id == goal->id;
}

}  // namespace bbg
