#include "bbg/repo/changes/change_list.h"

#include "bbg/merkle/tree_diff.h"
#include "bbg/proof/claims/changes_claim.h"
#include "bbg/repo/changes/fact_history.h"

namespace bbg {

Bytes list_changes(Repository& repository, const Commit& commit, ProvableState& state,
                   const Question& question, const HistoryLimits& limits) {
  const auto old_root = question.hash(0).as<Root>();
  if (old_root == question.checkpoint.root()) return {};
  const Bytes position = find_ancestor(question);
  if (position.empty()) {
    fail(ErrorKind::invalid_input, "root ", old_root,
         " is not an ancestor of this one along first parents; 'bbg diff' compares any two commits");
  }
  BlobSource& blobs = repository.store();
  const std::uint64_t t = state.leaf<PastLeaf>(Tree::accumulator, position).value().t;
  Commit old = commit;
  while (old.step.value().t > t) old = Commit::read(blobs, old.parents.front());

  ChangeList list{mmr_key(mmr_position(position)), old.read_checkpoint(blobs),
                  FactHistory(repository, blobs).difference(old, commit)};
  std::uint64_t size = 0;
  const auto count = [&](std::uint64_t bytes) {
    size += bytes;
    if (size > limits.bytes)
      fail(ErrorKind::invalid_input, "the changes take more than ", limits.bytes,
           " bytes, which is the limit here; make a full clone");
  };
  const auto [added, removed] = FactCounts::of(list.facts);
  count((added + removed) * sizeof(Trible));

  const Tree tree = link_tree_of(question.claim);
  if (list.old.tree_root(tree) == question.checkpoint.tree_root(tree)) return list.encode();
  const Runtime& usual = repository.runtime();
  IndexedState before =
      repository.state_at(old, {usual.threads, limits.replay != nullptr ? *limits.replay : usual.reporter});
  diff_trees(before.tree(tree), state.tree(tree), [&](ByteView key, std::optional<ByteView> value, auto) {
    count(key.size() + value.value_or(ByteView()).size());
    list.old_leaves.emplace_back(to_bytes(key), value ? std::optional(to_bytes(*value)) : std::nullopt);
  });
  return list.encode();
}

}  // namespace bbg
