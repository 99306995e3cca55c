#include "bbg/repo/replay.h"

#include "bbg/repo/history.h"
#include "bbg/state/fact_update.h"
#include "bbg/state/long_strings.h"
#include "bbg/trible/fact_change.h"

namespace bbg {
namespace {

Commit first_parent_of(BlobSource& blobs, const Commit& commit) {
  Commit parent = Commit::read(blobs, commit.parents.front());
  if (!parent.step) fail(ErrorKind::damaged, "the first parent of commit ", commit.id, " has no state");
  return parent;
}

/// Merges the batches of `commits` in order of `t` and then of hash, which every replica agrees on.
std::vector<Rejection> merge_batches(BlobSource& blobs, std::span<const Commit> commits,
                                     const HashSuite& suite, Transition& transition) {
  std::map<std::uint64_t, std::vector<const Commit*>> by_height;
  for (const Commit& commit : commits) {
    if (commit.step) by_height[commit.step->t].push_back(&commit);
  }
  std::vector<Rejection> skipped;
  for (const auto& [t, peers] : by_height) {
    std::map<Digest, Batch> batches;
    for (const Commit* commit : peers) {
      if (std::optional<Batch> batch = commit->read_batch(blobs, suite))
        batches.emplace(Digest(batch->hash()), std::move(*batch));
    }
    for (const auto& [hash, batch] : batches)
      std::ranges::move(transition.merge(batch), std::back_inserter(skipped));
  }
  return skipped;
}

/// Blames the commit, which may be new, and not the pile for a name that is missing.
class LabelTexts final : public BlobSource {
 public:
  explicit LabelTexts(BlobSource& blobs) : blobs_(blobs) {}

  std::optional<Blob> find(const Handle& handle) override {
    std::optional<Blob> text = blobs_.find(handle);
    if (!text)
      fail(ErrorKind::malformed,
           "the text of a name is missing; 'bbg add --blob' can supply the file with BLAKE3 digest ", handle);
    return text;
  }

 private:
  BlobSource& blobs_;
};

void fold_facts(BlobSource& blobs, const Commit& commit, std::span<const Commit> merged, StateStore& state,
                const HashSuite& suite, const Runtime& runtime) {
  LargeVector<LabelledId> labels;
  const Commit::Archive own = Commit::read_archive(blobs, commit.content);
  LabelTexts texts(blobs);
  find_labels(Commit::read_archive(blobs, commit.metadata).tribles, texts, labels);
  find_labels(own.tribles, texts, labels);
  Tribles all;
  for (const Commit& other : merged) {
    other.read_labels(blobs, labels);
    const Commit::Archive theirs = Commit::read_archive(blobs, other.content);
    all.insert(all.end(), theirs.tribles.begin(), theirs.tribles.end());
  }
  if (!all.empty()) {
    all.insert(all.end(), own.tribles.begin(), own.tribles.end());
    sort_tribles(all);
  }
  const std::span<const Trible> facts = all.empty() ? own.tribles : all;
  if (facts.empty() && labels.empty()) return;
  LongStringCheck long_strings(state, labels);
  add_facts(state, suite, facts, std::move(labels), runtime);
  long_strings.run(facts, blobs);
}

Checkpoint fold_stored(BlobSource& blobs, const Commit& commit, const CommitStep& step, StateStore& state,
                       const Runtime& runtime) {
  if (!step.genesis) {
    const std::optional<Batch> batch = commit.read_batch(blobs, commit.read_checkpoint(blobs).suite());
    const Folded folded = fold_commit(blobs, commit, batch ? &*batch : nullptr, state, runtime);
    if (folded.refused) fail(ErrorKind::malformed, folded.refused->text());
    return folded.checkpoint;
  }
  for (const std::optional<Handle>& archive : {commit.content, commit.metadata}) {
    if (!Commit::read_archive(blobs, archive).tribles.empty())
      fail(ErrorKind::malformed, "a genesis has no facts");
  }
  return found_state(state, blobs.read(*step.genesis, "genesis", Genesis::decode));
}

}  // namespace

Folded fold_commit(BlobSource& blobs, const Commit& commit, const Batch* batch, StateStore& state,
                   const Runtime& runtime) {
  const Checkpoint parent = first_parent_of(blobs, commit).read_checkpoint(blobs);
  const std::span parents(commit.parents);
  const std::vector<Commit> merged = commits_between(blobs, parents.first(1), parents.subspan(1));
  std::uint64_t t = parent.t() + 1;
  for (const Commit& other : merged) {
    if (!other.step) continue;
    if (other.read_checkpoint(blobs).genesis() != parent.genesis()) {
      fail(ErrorKind::malformed, "commit ", other.id, " belongs to an unrelated history");
    }
    t = std::max(t, other.step->t + 1);
  }

  Transition transition(state, parent, t, commit.time.value_or(0), runtime);
  std::vector<Rejection> skipped = merge_batches(blobs, merged, parent.suite(), transition);
  if (auto rejection = batch != nullptr ? transition.apply(*batch) : std::nullopt)
    return {parent, {}, std::move(rejection)};
  fold_facts(blobs, commit, merged, state, parent.suite(), runtime);
  transition.finish();
  return {parent.followed_by(t, state.roots()), std::move(skipped)};
}

void replay_commit(BlobSource& blobs, const Commit& commit, StateStore& state, const Runtime& runtime) {
  const Root named = commit.read_checkpoint(blobs).root();
  commit.check_signatures(blobs);
  blame_malformed(ErrorKind::damaged, concat("commit ", commit.id, " cannot be replayed"), [&] {
    const Root found = fold_stored(blobs, commit, commit.step.value(), state, runtime).root();
    if (found != named)
      fail(ErrorKind::malformed, "it names root ", named, ", but its contents give ", found);
  });
}

IndexedState replay_to(BlobSource& blobs, const Commit& commit, const StateIndex& index,
                       const Runtime& runtime) {
  std::vector<Commit> unsaved;
  std::optional<IndexedState> state;
  for (Commit next = commit; !state;) {
    const Checkpoint checkpoint = next.read_checkpoint(blobs);
    state = index.load(checkpoint);
    if (state) break;
    unsaved.push_back(next);
    if (next.parents.empty()) {
      state = index.empty_state(checkpoint.suite());
    } else {
      next = first_parent_of(blobs, next);
    }
  }

  Reporter silent;
  for (std::size_t done = 0; done < unsaved.size(); ++done) {
    runtime.reporter.progress("Replaying commits", done, unsaved.size());
    replay_commit(blobs, unsaved[unsaved.size() - 1 - done], *state, {runtime.threads, silent});
  }
  return std::move(*state);
}

std::map<Handle, IndexedState> replay_all(BlobSource& blobs, std::span<const Commit> commits,
                                          std::span<const Handle> wanted, const StateIndex& index,
                                          const Runtime& runtime) {
  // A state is held only while something still needs it.
  std::map<Handle, std::size_t> uses;
  for (const Handle& id : wanted) ++uses[id];
  for (const Commit& commit : commits) {
    if (commit.step && !commit.parents.empty()) ++uses[commit.parents.front()];
  }

  std::map<Handle, IndexedState> states;
  const auto state_before = [&](const Commit& commit) {
    if (commit.parents.empty()) return index.empty_state(commit.read_checkpoint(blobs).suite());
    const Handle& parent = commit.parents.front();
    if (!states.contains(parent))
      states.emplace(parent, replay_to(blobs, first_parent_of(blobs, commit), index, runtime));
    return --uses[parent] == 0 ? std::move(states.extract(parent).mapped()) : IndexedState(states.at(parent));
  };
  Reporter silent;
  for (std::size_t done = 0; const Commit& commit : commits) {
    runtime.reporter.progress("Replaying commits", done++, commits.size());
    if (!commit.step) continue;
    IndexedState state = state_before(commit);
    replay_commit(blobs, commit, state, {runtime.threads, silent});
    if (uses.contains(commit.id)) states.emplace(commit.id, std::move(state));
  }
  return states;
}

}  // namespace bbg
