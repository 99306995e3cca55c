#include "bbg/merkle/tree_diff.h"

#include <deque>

namespace bbg {
namespace {

class TreeDiff {
 public:
  TreeDiff(StoredTree& before, StoredTree& after, const DifferenceVisitor& visit)
      : before_(before), after_(after), visit_(visit) {}

  void compare_slot(const Prefix& slot, const Subtree& older, const Subtree& newer) {
    if (older.hash == newer.hash) return;
    if (older.leaves > before_.bucket_size() && newer.leaves > after_.bucket_size()) {
      const Fork old_fork = before_.fork_in(slot);
      const Fork new_fork = after_.fork_in(slot);
      if (old_fork.prefix == new_fork.prefix) {
        compare_slot(old_fork.prefix.child(false), old_fork.children[0], new_fork.children[0]);
        return compare_slot(old_fork.prefix.child(true), old_fork.children[1], new_fork.children[1]);
      }
    }
    compare_leaves(slot, older.leaves, newer.leaves);
  }

 private:
  void compare_leaves(const Prefix& slot, std::uint64_t old_count, std::uint64_t new_count) {
    std::deque<std::pair<Bytes, Bytes>> old;
    before_.visit_leaves(slot, old_count, [&](ByteView key, ByteView value) {
      old.emplace_back(to_bytes(key), to_bytes(value));
    });
    const auto drop_first = [&] {
      visit_(old.front().first, old.front().second, std::nullopt);
      old.pop_front();
    };
    after_.visit_leaves(slot, new_count, [&](ByteView key, ByteView value) {
      while (!old.empty() && std::is_lt(compare(old.front().first, key))) drop_first();
      if (old.empty() || !equal(old.front().first, key)) return visit_(key, std::nullopt, value);
      if (!equal(old.front().second, value)) visit_(key, old.front().second, value);
      old.pop_front();
    });
    while (!old.empty()) drop_first();
  }

  StoredTree& before_;
  StoredTree& after_;
  const DifferenceVisitor& visit_;
};

}  // namespace

void diff_trees(StoredTree& before, StoredTree& after, const DifferenceVisitor& visit) {
  TreeDiff(before, after, visit).compare_slot(Prefix(), before.root(), after.root());
}

}  // namespace bbg
