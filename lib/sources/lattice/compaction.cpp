#include "bbg/sources/lattice/compaction.h"

#include <algorithm>

#include "bbg/sources/lattice/btree.h"

namespace bbg::lattice {
namespace {

/// By id, up to the last live record.
std::vector<bool> live_records(Store& store) {
  std::vector<bool> live(store.summary().records);
  for (RecordId id = 0; id < live.size(); ++id) live[id] = store.is_live(id);
  while (!live.empty() && !live.back()) live.pop_back();
  return live;
}

void copy_record(Store& old, Store& fresh, RecordId id, const std::vector<bool>& live) {
  const Record source = old.record(id);
  Record& copy = fresh.change_record(id);
  copy = {.links = source.links, .branch = source.branch, .state = RecordState::live};
  for (RecordId& link : copy.links) {
    if (link >= live.size() || !live[link]) link = none;
  }
  fresh.set_content(id, {old.data(id), source.flags, source.tag});
  if (fresh.summary().pool_size > old.summary().pool_size) old.damaged("the data of its records overlaps");
}

}  // namespace

std::unique_ptr<Store> compacted(Store& old) {
  const std::vector<bool> live = live_records(old);
  std::unique_ptr<Store> fresh = old.empty_like();
  Summary& summary = fresh->summary();

  // The reverse key map gives the entries in the order of the file, which the old trees would not.
  std::array<std::vector<Entry>, branch_count> entries;
  for (RecordId id = 0; id < live.size(); ++id) {
    const Key key = live[id] ? old.key(id) : Key();
    fresh->extend_records(key);
    if (live[id]) {
      copy_record(old, *fresh, id, live);
      entries[index_of(fresh->record(id).branch)].push_back({key, id, none});
    } else {
      fresh->change_record(id) = {.links = {std::exchange(summary.first_free, id), none},
                                  .state = RecordState::free};
    }
  }
  for (const Branch branch : all_branches) {
    std::vector<Entry>& sorted = entries[index_of(branch)];
    std::ranges::sort(sorted, {}, &Entry::key);
    if (std::ranges::adjacent_find(sorted, {}, &Entry::key) != sorted.end())
      old.damaged("two records have one key");
    BTree(*fresh, branch).build(sorted);
    summary.entries[index_of(branch)] = static_cast<std::uint32_t>(sorted.size());
  }
  return fresh;
}

}  // namespace bbg::lattice
