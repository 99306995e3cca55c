#include "bbg/index/indexed_state.h"

#include <cassert>

#include "bbg/base/prefetch.h"
#include "bbg/base/sort.h"

namespace bbg {

IndexedState::IndexedState(const HashSuite& suite, Path folder) : suite_(&suite), folder_(std::move(folder)) {
  trees_.items.fill(IndexedTree({empty_tree_hash(suite)}));
}

std::optional<IndexedState> IndexedState::open(const HashSuite& suite, const RunFolder& folder,
                                               const Manifest& manifest, ByteReader& roots) {
  const std::optional<std::vector<Table>> tables = folder.open(manifest);
  // A state that an older bbg saved has fewer trees. Those that came later are empty.
  if (!tables || tables->size() < 2 || tables->size() % 2 != 0 || tables->size() > 2 + 2 * all_trees.size())
    return std::nullopt;
  IndexedState state(suite, folder.path());
  auto table = tables->begin();
  state.texts_ = OpenTable(*table++);
  state.edges_ = OpenTable(*table++);
  for (IndexedTree& tree : std::span(state.trees_.items).first(tables->size() / 2 - 1)) {
    tree = IndexedTree{{roots.fixed<Digest>(), roots.varint()}, roots.varint(), table[0], table[1]};
    table += 2;
  }
  return state;
}

std::vector<Table> IndexedState::tables() const {
  std::vector<Table> tables{texts_.table(), edges_.table()};
  for (const IndexedTree& tree : trees_.items) {
    tables.push_back(tree.leaves());
    tables.push_back(tree.forks());
  }
  return tables;
}

void IndexedState::write_roots(ByteWriter& out) const {
  for (const IndexedTree& tree : trees_.items) {
    out.raw(tree.root().hash);
    out.varint(tree.root().leaves);
    out.varint(tree.bucket_size());
  }
}

void IndexedState::scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) {
  trees_[tree].scan(range, info_of(tree).key_size, visit);
}

std::uint64_t IndexedState::count(const Namespace& place) {
  const std::optional<std::uint64_t> large = trees_[place.tree].count_above_buckets(place.prefix);
  return large ? *large : StateStore::count(place);
}

std::string IndexedState::text_of(const Cid& cid) {
  const std::optional<ByteView> text = texts_.cursor().find(cid);
  if (!text) fail(ErrorKind::damaged_index, "the index lacks the text of particle ", cid);
  return std::string(as_text(*text));
}

void IndexedState::scan_edge_store(ByteView prefix, const LeafVisitor& visit) {
  TableCursor& cursor = edges_.cursor();
  for (cursor.seek(prefix); cursor.valid() && as_text(cursor.key()).starts_with(as_text(prefix));
       cursor.next())
    visit(cursor.key(), *cursor.value());
}

void IndexedState::update(Tree tree, Edits& edits) {
  trees_[tree].update(shape_of(*suite_, tree), edits, folder_);
}

void IndexedState::add_texts(std::span<const ParticleText> texts) {
  assert(is_sorted_distinct(texts, &ParticleText::cid));
  RunWriter writer(folder_);
  for (std::size_t i = 0; i < texts.size(); ++i) {
    prefetch_ahead(i, texts.size(), [&](std::size_t soon) { return texts[soon].text.data(); });
    writer.add(texts[i].cid, as_bytes(texts[i].text));
  }
  texts_.push(writer.finish(), folder_);
}

void IndexedState::update_edge_store(const std::function<void(const EdgeStoreWriter&)>& write_all) {
  RunWriter writer(folder_);
  write_all([&](ByteView key, std::optional<ByteView> value) { writer.add(key, value); });
  edges_.push(writer.finish(), folder_);
}

}  // namespace bbg
