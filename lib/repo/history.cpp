#include "bbg/repo/history.h"

#include <queue>

namespace bbg {

std::vector<Commit> history_of(BlobSource& blobs, std::span<const Handle> tips) {
  std::map<Handle, Commit> commits;
  std::map<Handle, std::size_t> unlisted_children;
  for (std::vector<Handle> unread(tips.begin(), tips.end()); !unread.empty();) {
    const Handle id = unread.back();
    unread.pop_back();
    if (commits.contains(id)) continue;
    for (const Handle& parent : commits.emplace(id, Commit::read(blobs, id)).first->second.parents) {
      ++unlisted_children[parent];
      unread.push_back(parent);
    }
  }

  std::priority_queue<std::tuple<UnixTime, std::uint64_t, Handle>> ready;
  const auto make_ready = [&](const Commit& commit) {
    ready.emplace(commit.time.value_or(max_unix_time), commit.step ? commit.step->t : 0, commit.id);
  };
  for (const auto& [id, commit] : commits) {
    if (!unlisted_children.contains(id)) make_ready(commit);
  }

  std::vector<Commit> history;
  while (!ready.empty()) {
    history.push_back(std::move(commits.at(std::get<Handle>(ready.top()))));
    ready.pop();
    for (const Handle& parent : history.back().parents) {
      if (--unlisted_children[parent] == 0) make_ready(commits.at(parent));
    }
  }
  return history;
}

}  // namespace bbg
