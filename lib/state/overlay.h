// Changes held in memory in front of a state that is only read. One thread uses it at a time.
#pragma once

#include "bbg/state/leaves.h"

namespace bbg {

class Overlay final : public MutableState {
 public:
  struct KeyOrder {
    bool operator()(const KeyBuffer& a, const KeyBuffer& b) const { return std::is_lt(compare(a, b)); }
  };
  /// The new value for each changed key, or nullopt for a deleted leaf.
  using Changes = std::map<KeyBuffer, std::optional<Bytes>, KeyOrder>;

  /// Keeps a reference to `base`.
  explicit Overlay(StateReader& base) : base_(base) {}

  void scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) override;
  [[nodiscard]] std::string text_of(const Cid& cid) override { return base_.text_of(cid); }
  void update(Tree tree, Edits& edits) override;
  void add_texts(std::span<const ParticleText> /*texts*/) override {}

  /// `put` and `erase` can be undone. Unlike `update`, they do not read the base.
  template <class Leaf>
  void put(Tree tree, ByteView key, const Leaf& leaf) {
    set(tree, key, encoded(leaf));
  }
  void erase(Tree tree, ByteView key) { set(tree, key, std::nullopt); }

  /// `keep` makes the puts and erasures so far final. `undo` takes back those since the last `keep`.
  void keep() { journal_.clear(); }
  void undo();

  [[nodiscard]] const Changes& changes(Tree tree) const { return changes_[tree]; }
  void write_to(MutableState& state) const;

 private:
  struct Replaced {
    Tree tree;
    Changes::iterator entry;
    bool was_there;
    std::optional<Bytes> value;
  };

  void set(Tree tree, ByteView key, std::optional<Bytes> value);

  StateReader& base_;
  PerTree<Changes> changes_;
  std::vector<Replaced> journal_;
};

/// An Overlay's changes to one tree, as a stream of edits. Keeps iterators into `changes`.
class ChangeEdits final : public Edits {
 public:
  explicit ChangeEdits(const Overlay::Changes& changes) : next_(changes.begin()), end_(changes.end()) {}

  [[nodiscard]] bool next(KeyBuffer& key) override;
  [[nodiscard]] bool edit(std::optional<ByteView> old_value, ByteWriter& value) override;

 private:
  Overlay::Changes::const_iterator next_;
  Overlay::Changes::const_iterator end_;
};

}  // namespace bbg
