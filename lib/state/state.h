// The state as operations see it. Queries and transitions are written against these interfaces
// alone, so the same code runs on the index, while recording a proof, and on a proof's witness.
#pragma once

#include "bbg/merkle/edits.h"
#include "bbg/state/ids.h"
#include "bbg/state/trees.h"

namespace bbg {

/// The leaves of a tree whose keys start with some bytes.
struct Namespace {
  Tree tree;
  Bytes prefix;

  [[nodiscard]] KeyRange range() const { return KeyRange::starting_with(prefix); }
  auto operator<=>(const Namespace&) const = default;
};

/// Read access to the state's trees. One thread may use each tree at a time. A visitor must not read the tree
/// that it is visiting.
class StateReader {
 public:
  virtual ~StateReader() = default;

  /// Visits every leaf in `range`, in key order. Ascending ranges are the cheapest.
  virtual void scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) = 0;

  /// The number of leaves in `place`. Unless it is overridden, this reads them all.
  [[nodiscard]] virtual std::uint64_t count(const Namespace& place);

  /// The text of a particle whose leaf says that it has one.
  [[nodiscard]] virtual std::string text_of(const Cid& cid) = 0;

  /// Visits the entries of the edge store that start with `prefix`. Throws `malformed` if this state has no
  /// edge store (bbg/state/edgesets/edge_store.h).
  virtual void scan_edge_store(ByteView prefix, const LeafVisitor& visit);

  /// A particle as people see it: its text if `has_text`, or else its cid.
  [[nodiscard]] std::string name_of(const Cid& cid, bool has_text);

  [[nodiscard]] std::optional<Bytes> value(Tree tree, ByteView key);

  template <class Leaf>
  [[nodiscard]] std::optional<Leaf> leaf(Tree tree, ByteView key) {
    std::optional<Leaf> found;
    scan(tree, KeyRange::starting_with(key), [&](ByteView, ByteView bytes) { found = Leaf::decode(bytes); });
    return found;
  }
};

/// A state whose trees can be walked, which is what writing a witness takes.
class ProvableState : public virtual StateReader {
 public:
  [[nodiscard]] virtual StoredTree& tree(Tree tree) = 0;
};

struct ParticleText {
  Cid cid;
  std::string_view text;
};

/// Writes one entry of the edge store, or removes it if `value` is nullopt. Keys must ascend.
using EdgeStoreWriter = std::function<void(ByteView key, std::optional<ByteView> value)>;

/// A state that can be changed. After an exception its content is meaningless, and it must be dropped.
class MutableState : public virtual StateReader {
 public:
  /// Later reads see the edits. `edits` must not read `tree`.
  virtual void update(Tree tree, Edits& edits) = 0;

  /// `texts` ascend by cid. Texts are outside the trees, since each is authenticated by its cid.
  virtual void add_texts(std::span<const ParticleText> texts) = 0;

  /// Changes the edge store by all that `write_all` writes. Throws `malformed` where there is no such store.
  virtual void update_edge_store(const std::function<void(const EdgeStoreWriter&)>& write_all);
};

class StateStore : public ProvableState, public MutableState {
 public:
  void update_edge_store(const std::function<void(const EdgeStoreWriter&)>& write_all) override = 0;

  [[nodiscard]] PerTree<Digest> roots();
};

}  // namespace bbg
