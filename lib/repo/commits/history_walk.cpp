#include "bbg/repo/commits/history_walk.h"

namespace bbg {

HistoryWalk::HistoryWalk(BlobSource& blobs, std::span<const Handle> tips) : blobs_(blobs) {
  for (const Handle& tip : tips) propose(visit(tip).commit);
}

std::optional<Commit> HistoryWalk::next() {
  while (!candidates_.empty()) {
    const auto [time, t, id] = candidates_.extract(candidates_.begin()).value();
    read_down_to(t);
    Visit& newest = visits_.at(id);
    // A commit that turns out to have a child is proposed again when its last child is listed.
    if (newest.unlisted_children > 0) continue;
    newest.is_listed = true;
    for (const Handle& parent_id : newest.commit.parents) {
      Visit& parent = visits_.at(parent_id);
      if (--parent.unlisted_children == 0 && !parent.is_listed) propose(parent.commit);
    }
    return std::move(newest.commit);
  }
  return std::nullopt;
}

HistoryWalk::Visit& HistoryWalk::visit(const Handle& id) {
  if (const auto known = visits_.find(id); known != visits_.end()) return known->second;
  Commit commit = Commit::read(blobs_, id);
  // A commit of the Rust crate has no `t`, so it could be the child of any other.
  unexpanded_.emplace(commit.step ? commit.step->t : UINT64_MAX, id);
  return visits_.emplace(id, Visit{std::move(commit)}).first->second;
}

void HistoryWalk::read_down_to(std::uint64_t t) {
  while (!unexpanded_.empty() && unexpanded_.begin()->first >= t) {
    const Handle id = unexpanded_.extract(unexpanded_.begin()).value().second;
    for (const Handle& parent : visits_.at(id).commit.parents) ++visit(parent).unlisted_children;
  }
}

void HistoryWalk::propose(const Commit& commit) {
  candidates_.emplace(commit.time.value_or(max_unix_time), commit.step ? commit.step->t : 0, commit.id);
}

}  // namespace bbg
