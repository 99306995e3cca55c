#include "bbg/sources/lattice/transfer.h"

#include <unordered_map>
#include <unordered_set>

#include "bbg/sources/lattice/store.h"

namespace bbg::lattice {
namespace {

std::size_t copy_records(const Lattice& source, std::span<const RecordId> ids, Lattice& target) {
  std::unordered_map<RecordId, RecordId> new_ids(ids.size());
  std::size_t copied = 0;
  std::uint64_t overflow = 0;
  for (const RecordId id : ids) {
    const Record record = source.record(id);
    overflow += record.overflow_size();
    if (overflow > source.statistics().overflow_bytes)
      source.store().damaged("the data of its records overlaps");
    const Key key = source.key_of(id);
    const std::optional<RecordId> copy =
        target.insert(record.branch, key, {source.data(id), record.flags, record.tag});
    new_ids.emplace(id, copy ? *copy : *target.find(record.branch, key));
    if (copy) ++copied;
  }
  for (const RecordId id : ids) {
    for (std::size_t slot = 0; slot < 2; ++slot) {
      const auto linked = new_ids.find(source.link(id, slot).value_or(none));
      if (linked != new_ids.end() && !target.link(new_ids.at(id), slot))
        target.set_link(new_ids.at(id), slot, linked->second);
    }
  }
  return copied;
}

SubLattice extract(const Lattice& source, Branch branch, std::span<const RecordId> ids) {
  SubLattice part{Lattice(), branch, ids.empty() ? Key() : source.key_of(ids.front())};
  copy_records(source, ids, part.lattice);
  part.lattice.compact();
  return part;
}

}  // namespace

SubLattice extract_branch(const Lattice& source, Branch branch, const Filter& filter) {
  const std::optional<NodeId> root = source.root(branch);
  return root ? extract_subtree(source, *root, filter) : extract(source, branch, {});
}

SubLattice extract_subtree(const Lattice& source, NodeId top, const Filter& filter) {
  std::vector<RecordId> ids;
  source.scan_subtree(top, [&](const Entry& entry) {
    if (!filter || filter(entry)) ids.push_back(entry.record);
    return true;
  });
  return extract(source, source.node(top).branch(), ids);
}

SubLattice extract_linked(const Lattice& source, std::span<const RecordId> starts) {
  std::vector<RecordId> ids;
  std::unordered_set<RecordId> seen;
  const auto reach = [&](std::optional<RecordId> id) {
    if (id && seen.insert(*id).second) ids.push_back(*id);
  };
  for (const RecordId start : starts) reach(start);
  for (std::size_t next = 0; next < ids.size();) {
    const RecordId id = ids[next++];
    reach(source.link(id, 0));
    reach(source.link(id, 1));
  }
  return extract(source, ids.empty() ? Branch::semantic : source.record(ids.front()).branch, ids);
}

std::size_t graft(Lattice& target, const Lattice& part) {
  std::vector<RecordId> ids;
  for (RecordId id = 0, end = part.statistics().records; id < end; ++id) {
    if (part.is_live(id)) ids.push_back(id);
  }
  return copy_records(part, ids, target);
}

}  // namespace bbg::lattice
