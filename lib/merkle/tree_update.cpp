#include "bbg/merkle/tree_update.h"

#include <cassert>

#include "bbg/merkle/tree_hasher.h"

namespace bbg {
namespace {

/// Feeds a TreeHasher the new tree from left to right: the leaves of touched buckets merged with the
/// edits, and every other subtree by its hash. Splits and collapses need no cases of their own.
class Update {
 public:
  Update(const TreeShape& shape, StoredTree& tree, Edits& edits, TreeChanges& changes)
      : key_size_(shape.key_size),
        tree_(tree),
        edits_(edits),
        changes_(changes),
        hasher_(shape, tree.bucket_size(), [this](const Fork& fork) { new_forks_.push_back(fork); }) {}

  Subtree run() {
    pending_ = edits_.next(key_);
    if (!pending_) return tree_.root();
    rewrite(Prefix(), tree_.root());
    assert(!pending_);
    hasher_.end_tree();
    const Subtree root = hasher_.roots().front();
    report_forks();
    return root;
  }

 private:
  [[nodiscard]] bool edit_in(const Prefix& prefix) const { return pending_ && prefix.contains(key_.data()); }

  void rewrite(const Prefix& slot, const Subtree& subtree) {
    if (!edit_in(slot)) return hasher_.add_subtree(slot, subtree);
    if (subtree.leaves > tree_.bucket_size()) {
      rewrite_fork(tree_.fork_in(slot), subtree);
    } else if (subtree.leaves > 0) {
      tree_.visit_leaves(slot, subtree.leaves, [this](ByteView key, ByteView value) { merge(key, value); });
    }
    while (edit_in(slot)) apply_edit(std::nullopt);
  }

  void rewrite_fork(const Fork& fork, const Subtree& whole) {
    assert(fork.children[0].leaves + fork.children[1].leaves == whole.leaves);
    while (pending_ && std::is_lt(fork.prefix.locate(key_.data()))) apply_edit(std::nullopt);
    if (!edit_in(fork.prefix)) return hasher_.add_subtree(fork.prefix, whole);
    old_forks_.push_back(fork.prefix);
    rewrite(fork.prefix.child(false), fork.children[0]);
    rewrite(fork.prefix.child(true), fork.children[1]);
  }

  void merge(ByteView key, ByteView value) {
    while (pending_) {
      const int order = std::memcmp(key_.data(), key.data(), key_size_);
      if (order == 0) return apply_edit(value);
      if (order > 0) break;
      apply_edit(std::nullopt);
    }
    hasher_.add_leaf(key.data(), value);
  }

  void apply_edit(std::optional<ByteView> old_value) {
    const ByteView key(key_.data(), key_size_);
    value_.clear();
    if (edits_.edit(old_value, value_)) {
      hasher_.add_leaf(key.data(), value_.view());
      if (!old_value || !equal(*old_value, value_.view())) changes_.set_leaf(key, value_.view());
    } else if (old_value) {
      changes_.set_leaf(key, std::nullopt);
    }
    pending_ = edits_.next(key_);
  }

  /// The hasher reported the forks children first. Read backwards, a fork is done once the next lies outside
  /// it.
  [[nodiscard]] std::vector<const Fork*> new_forks_parents_first() const {
    std::vector<const Fork*> done;
    std::vector<const Fork*> path;
    for (std::size_t left = new_forks_.size(); left > 0; --left) {
      const Fork* fork = &new_forks_[left - 1];
      for (; !path.empty() && !path.back()->prefix.contains(fork->prefix.first_key().data());
           path.pop_back()) {
        done.push_back(path.back());
      }
      path.push_back(fork);
    }
    path.insert(path.end(), done.rbegin(), done.rend());
    return path;
  }

  void report_forks() {
    auto old = old_forks_.begin();
    for (const Fork* fork : new_forks_parents_first()) {
      for (; old != old_forks_.end() && *old < fork->prefix; ++old) changes_.set_fork(*old, nullptr);
      if (old != old_forks_.end() && *old == fork->prefix) ++old;
      changes_.set_fork(fork->prefix, fork);
    }
    for (; old != old_forks_.end(); ++old) changes_.set_fork(*old, nullptr);
  }

  std::size_t key_size_;
  StoredTree& tree_;
  Edits& edits_;
  TreeChanges& changes_;
  TreeHasher hasher_;

  bool pending_ = false;  ///< Whether `key_` holds an edit that is not yet applied.
  KeyBuffer key_{};
  ByteWriter value_;
  LargeVector<Prefix> old_forks_;
  LargeVector<Fork> new_forks_;
};

}  // namespace

Subtree update_tree(const TreeShape& shape, StoredTree& tree, Edits& edits, TreeChanges& changes) {
  return Update(shape, tree, edits, changes).run();
}

}  // namespace bbg
