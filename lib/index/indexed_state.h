// The state on disk: its trees, a table of the texts of particles, and the edge store.
#pragma once

#include "bbg/index/indexed_tree.h"
#include "bbg/index/run_folder.h"
#include "bbg/state/state.h"

namespace bbg {

/// Copies are cheap and independent. Changes reach no other process until the state is saved.
class IndexedState final : public StateStore {
 public:
  /// The empty state. Large new runs go to `folder`.
  IndexedState(const HashSuite& suite, Path folder);

  /// Nothing if `manifest` has lost a run. Throws `malformed`.
  [[nodiscard]] static std::optional<IndexedState> open(const HashSuite& suite, const RunFolder& folder,
                                                        const Manifest& manifest, ByteReader& roots);
  /// What `open` takes: the tables of a manifest, and the roots that go with them.
  [[nodiscard]] std::vector<Table> tables() const;
  void write_roots(ByteWriter& out) const;

  void scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) override;
  [[nodiscard]] std::uint64_t count(const Namespace& place) override;
  [[nodiscard]] std::string text_of(const Cid& cid) override;
  void scan_edge_store(ByteView prefix, const LeafVisitor& visit) override;
  [[nodiscard]] StoredTree& tree(Tree tree) override { return trees_[tree]; }
  void update(Tree tree, Edits& edits) override;
  void add_texts(std::span<const ParticleText> texts) override;
  void update_edge_store(const std::function<void(const EdgeStoreWriter&)>& write_all) override;

 private:
  const HashSuite* suite_;
  Path folder_;
  PerTree<IndexedTree> trees_;
  OpenTable texts_;
  OpenTable edges_;
};

}  // namespace bbg
