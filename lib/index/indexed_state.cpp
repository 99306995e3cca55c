#include "bbg/index/indexed_state.h"

namespace bbg {

IndexedState::IndexedState(const HashSuite& suite, Path folder) : suite_(&suite), folder_(std::move(folder)) {
  trees_.items.fill(IndexedTree({.root = {empty_tree_hash(suite)}}));
}

std::optional<IndexedState> IndexedState::open(const HashSuite& suite, const RunFolder& folder,
                                               const Manifest& manifest, ByteReader& roots) {
  const std::optional<std::vector<Table>> tables = folder.open(manifest);
  if (!tables || tables->size() != 1 + 2 * all_trees.size()) return std::nullopt;
  IndexedState state(suite, folder.path());
  auto table = tables->begin();
  state.texts_ = *table++;
  state.text_cursor_ = TableCursor(state.texts_);
  for (IndexedTree& tree : state.trees_.items) {
    tree = IndexedTree({{roots.fixed<Digest>(), roots.varint()}, roots.varint(), *table++, *table++});
  }
  return state;
}

std::vector<Table> IndexedState::tables() const {
  std::vector<Table> tables{texts_};
  for (const IndexedTree& tree : trees_.items) {
    tables.push_back(tree.contents().leaves);
    tables.push_back(tree.contents().forks);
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

std::string_view IndexedState::text_of(const Cid& cid) {
  const std::optional<ByteView> text = text_cursor_.find(cid);
  if (!text) fail(ErrorKind::damaged_index, "the index lacks the text of particle ", cid);
  return as_text(*text);
}

void IndexedState::update(Tree tree, Edits& edits) {
  trees_[tree].update(shape_of(*suite_, tree), edits, folder_);
}

void IndexedState::add_texts(std::span<const ParticleText> texts) {
  RunWriter writer(folder_);
  for (const auto& [cid, text] : texts) writer.add(cid, as_bytes(text));
  texts_.push(writer.finish(), folder_);
  text_cursor_ = TableCursor(texts_);
}

}  // namespace bbg
