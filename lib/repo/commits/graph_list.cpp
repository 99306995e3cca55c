#include "bbg/repo/commits/graph_list.h"

#include "bbg/repo/commits/attributes.h"
#include "bbg/trible/simple_archive.h"

namespace bbg {
namespace {

/// Splits an archive into its entities.
std::vector<EntityRecord> records_in(ByteView archive) {
  std::vector<EntityRecord> records;
  for (std::span<const Trible> left = read_simple_archive(archive); !left.empty();) {
    const std::span<const Trible> own = facts_about(left, left.front().entity);
    records.push_back(EntityRecord::read(std::as_bytes(own)));
    left = left.subspan(own.size());
  }
  return records;
}

Blob union_of_additions(std::span<const GraphChange> changes) {
  Tribles all;
  for (const GraphChange& change : changes) all.insert(all.end(), change.added.begin(), change.added.end());
  sort_tribles(all);
  return archive_of(std::move(all));
}

}  // namespace

GraphList::GraphList(BlobSource& blobs, const Commit& commit) {
  const auto keep = [&](const std::optional<Handle>& handle) {
    const Commit::Archive archive = Commit::read_archive(blobs, handle);
    archives_.push_back(archive.blob);
    return archive.tribles;
  };
  if (!commit.step || !commit.step->graph_list) {
    if (const std::span<const Trible> added = keep(commit.content); !added.empty())
      changes_.push_back({"", added, {}});
    return;
  }
  blobs.read(*commit.step->graph_list, "graph list", [&](ByteView bytes) {
    for (const EntityRecord& record : records_in(bytes)) {
      const auto name = record.find<Handle>(attribute::graph_name);
      const auto added = record.find<Handle>(attribute::added);
      if (added) added_.push_back(*added);
      const GraphChange& change = changes_.emplace_back(
          GraphChange{name ? std::string(as_text(blobs.get(*name, "graph name").bytes)) : "", keep(added),
                      keep(record.find<Handle>(attribute::removed))});
      check_graph_name(change.graph, ErrorKind::malformed);
      if (change.added.empty() && change.removed.empty())
        fail(ErrorKind::malformed, "it lists a graph that does not change");
    }
    std::ranges::sort(changes_, {}, &GraphChange::graph);
    if (std::ranges::adjacent_find(changes_, {}, &GraphChange::graph) != changes_.end())
      fail(ErrorKind::malformed, "it lists a graph twice");
  });
}

void GraphList::check_content(const Commit& commit) const {
  if (!commit.step || !commit.step->graph_list) return;
  if (commit.content != (added_.size() == 1 ? added_.front() : union_of_additions(changes_).handle))
    fail(ErrorKind::malformed, "its content is not what it adds to its graphs");
}

Blob archive_of(Tribles tribles) {
  struct Storage {
    Tribles tribles;
    [[nodiscard]] ByteView view() const { return std::as_bytes(std::span(tribles)); }
  };
  return Blob::owning(Storage{std::move(tribles)});
}

void write_graph_list(GraphEdits edits, Commit& commit, BlobBuffer& blobs) {
  if (edits.empty()) return;
  if (edits.size() == 1 && edits.begin()->first.empty() && edits.begin()->second.removed.empty()) {
    commit.content = blobs.put(archive_of(std::move(edits.begin()->second.added)));
    return;
  }
  if (edits.size() > 1) commit.content = blobs.put(union_of_additions(changes_in(edits)));
  std::vector<Trible> list;
  for (auto& [graph, edit] : edits) {
    EntityRecord record;
    if (!graph.empty()) record.add(attribute::graph_name, blobs.put(as_bytes(graph)));
    if (!edit.removed.empty()) record.add(attribute::removed, blobs.put(archive_of(std::move(edit.removed))));
    if (!edit.added.empty()) {
      const Handle added = blobs.put(archive_of(std::move(edit.added)));
      record.add(attribute::added, added);
      if (edits.size() == 1) commit.content = added;
    }
    const Bytes entry = record.write();
    std::ranges::copy(read_simple_archive(entry), std::back_inserter(list));
  }
  commit.step.value().graph_list = blobs.put(write_simple_archive(std::move(list)));
}

}  // namespace bbg
