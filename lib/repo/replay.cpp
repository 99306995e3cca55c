#include "bbg/repo/replay.h"

#include "bbg/state/transition.h"

namespace bbg {
namespace {

template <class... Parts>
[[noreturn]] void refuse(const Commit& commit, const Parts&... parts) {
  fail(ErrorKind::damaged, "commit ", commit.id, " cannot be replayed: ", parts...);
}

Commit first_parent_of(BlobSource& blobs, const Commit& commit) {
  Commit parent = Commit::read(blobs, commit.parents.front());
  if (!parent.step) refuse(commit, "its first parent has no state");
  return parent;
}

Checkpoint fold(BlobSource& blobs, const Commit& commit, const CommitStep& step, StateStore& state,
                const Runtime& runtime) {
  if (commit.parents.size() > 1 || (commit.content && !blobs.get(*commit.content, "content").bytes.empty())) {
    refuse(commit, "it is a merge or has facts, which need a newer bbg");
  }
  if (step.genesis) return found_state(state, blobs.read(*step.genesis, "genesis", Genesis::decode));

  const Checkpoint parent = first_parent_of(blobs, commit).read_checkpoint(blobs);
  Transition transition(state, parent, parent.t() + 1, commit.time.value_or(0));
  if (const std::optional<Batch> batch = commit.read_batch(blobs, parent.suite())) {
    if (const auto rejection = transition.apply(*batch, runtime.threads, runtime.reporter)) {
      refuse(commit, "signal ", rejection->signal, " is refused because ", rejection->reason);
    }
  }
  return transition.finish();
}

}  // namespace

void replay_commit(BlobSource& blobs, const Commit& commit, StateStore& state, const Runtime& runtime) {
  if (!commit.step) refuse(commit, "it was not made by bbg");
  commit.check_signatures(blobs);
  const Root named = commit.read_checkpoint(blobs).root();
  const Root found = fold(blobs, commit, *commit.step, state, runtime).root();
  if (found != named) refuse(commit, "it names root ", named, ", but its contents give ", found);
}

IndexedState replay_to(BlobSource& blobs, const Commit& commit, const StateIndex& index,
                       const StateIndex::Lock& /*lock*/, const Runtime& runtime) {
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

}  // namespace bbg
