#include "bbg/repo/commits/replay.h"

#include "bbg/repo/commits/graph_list.h"
#include "bbg/repo/commits/history.h"
#include "bbg/state/commit/next_state.h"
#include "bbg/trible/fact_change.h"

namespace bbg {
namespace {

Commit first_parent_of(BlobSource& blobs, const Commit& commit) {
  Commit parent = Commit::read(blobs, commit.parents.front());
  if (!parent.step) fail(ErrorKind::damaged, "the first parent of commit ", commit.id, " has no state");
  return parent;
}

std::vector<Commit> merged_by(BlobSource& blobs, const Commit& commit) {
  const std::span parents(commit.parents);
  return commits_between(blobs, parents.first(1), parents.subspan(1));
}

/// Visits the batches of `commits` in order of `t` and then of hash, which every replica agrees on.
void visit_batches(BlobSource& blobs, std::span<const Commit> commits, const HashSuite& suite,
                   const std::function<void(Batch)>& visit) {
  std::map<std::uint64_t, std::vector<const Commit*>> by_height;
  for (const Commit& commit : commits) {
    if (commit.step) by_height[commit.step->t].push_back(&commit);
  }
  for (const auto& [t, peers] : by_height) {
    std::map<Digest, Batch> batches;
    for (const Commit* commit : peers) {
      if (std::optional<Batch> batch = commit->read_batch(blobs, suite))
        batches.emplace(Digest(batch->hash()), std::move(*batch));
    }
    for (auto& [hash, batch] : batches) visit(std::move(batch));
  }
}

/// Reports a name's missing text as a fault of the commit, which may be new, and not as damage to the pile.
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

/// The facts and labels of a commit and of those that it merges. Under rules 2 only their labels are merged.
class NewFacts {
 public:
  NewFacts(BlobSource& blobs, const Commit& commit, std::span<const Commit> merged)
      : own_(Commit::read_archive(blobs, commit.content)) {
    LabelTexts texts(blobs);
    find_labels(Commit::read_archive(blobs, commit.metadata).tribles, texts, labels);
    find_labels(own_.tribles, texts, labels);
    for (const Commit& other : merged) other.read_labels(blobs, labels);
    if (commit.rules() >= RulesVersion::second) {
      graphs_.emplace(blobs, commit).check_content(commit);
      own_ = {};
      return;
    }
    for (const Commit& other : merged) {
      const Commit::Archive theirs = Commit::read_archive(blobs, other.content);
      all_.insert(all_.end(), theirs.tribles.begin(), theirs.tribles.end());
    }
    if (all_.empty()) return;
    all_.insert(all_.end(), own_.tribles.begin(), own_.tribles.end());
    sort_tribles(all_);
  }

  [[nodiscard]] std::span<const Trible> facts() const { return all_.empty() ? own_.tribles : all_; }
  [[nodiscard]] std::vector<GraphChange> graphs() const {
    return graphs_ ? graphs_->changes() : std::vector<GraphChange>();
  }

  LargeVector<LabelledId> labels;

 private:
  Commit::Archive own_;
  Tribles all_;  ///< Own and merged facts. Empty unless a merged commit has facts.
  std::optional<GraphList> graphs_;
};

/// Visits the batches behind `commit` that its first-parent ancestor at `t` does not have.
void visit_history_since(BlobSource& blobs, const Commit& commit, std::uint64_t t, const HashSuite& suite,
                         const BatchVisitor& visit) {
  Commit covered = first_parent_of(blobs, commit);
  while (covered.step->t > t) covered = first_parent_of(blobs, covered);
  for (const Commit& later : commits_between(blobs, {&covered.id, 1}, commit.parents)) {
    if (const std::optional<Batch> batch = later.read_batch(blobs, suite)) visit(*batch);
  }
}

/// The `t` of a commit: one more than that of its first parent, and of every commit that it merges.
std::uint64_t height_after(BlobSource& blobs, const Checkpoint& parent, std::span<const Commit> merged) {
  std::uint64_t t = parent.t() + 1;
  for (const Commit& other : merged) {
    if (!other.step) continue;
    if (other.read_checkpoint(blobs).genesis() != parent.genesis())
      fail(ErrorKind::malformed, "commit ", other.id, " belongs to an unrelated history");
    t = std::max(t, other.step->t + 1);
  }
  return t;
}

Checkpoint fold_stored(BlobSource& blobs, const Commit& commit, const CommitStep& step, StateStore& state,
                       const Runtime& runtime) {
  if (!step.genesis) {
    const std::optional<Batch> batch = commit.read_batch(blobs, commit.read_checkpoint(blobs).suite());
    const Folded folded = fold_commit(blobs, commit, batch ? &*batch : nullptr, state, runtime);
    if (folded.refused) fail(ErrorKind::malformed, folded.refused->text());
    return folded.checkpoint;
  }
  if (step.rules != RulesVersion::first) fail(ErrorKind::malformed, "a genesis declares no rules");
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
  const std::vector<Commit> merged = merged_by(blobs, commit);
  const std::uint64_t t = height_after(blobs, parent, merged);
  if (std::ranges::any_of(merged, [&](const Commit& other) { return other.rules() > commit.rules(); }))
    fail(ErrorKind::malformed, "its rules are older than those of a commit that it merges");
  NewFacts added(blobs, commit, merged);
  CommitInputs inputs{
      .parent = parent,
      .t = t,
      .time = commit.time.value_or(0),
      .rules = commit.rules(),
      .visit_merged = [&](const BatchVisitor& visit) { visit_batches(blobs, merged, parent.suite(), visit); },
      .batch = batch,
      .facts = added.facts(),
      .graphs = added.graphs(),
      .labels = std::move(added.labels),
      .strings = blobs,
      .visit_history_since =
          [&](std::uint64_t since, const BatchVisitor& visit) {
            visit_history_since(blobs, commit, since, parent.suite(), visit);
          }};
  CommitOutcome outcome = advance_state(state, std::move(inputs), runtime);
  if (outcome.refused) return {parent, {}, std::move(outcome.refused)};
  return {parent.followed_by(t, state.roots()), std::move(outcome.skipped)};
}

Step read_step(BlobSource& blobs, const Commit& commit, std::uint64_t limit) {
  std::uint64_t size = 0;
  const auto count = [&](ByteView bytes) {
    size += bytes.size();
    if (size > limit)
      fail(ErrorKind::invalid_input, "the commit holds more than ", limit,
           " bytes, which is the limit here; make a full clone");
  };
  Step step{to_bytes(blobs.get(commit.id, "commit").bytes),
            first_parent_of(blobs, commit).read_checkpoint(blobs), commit.time.value_or(0)};
  const std::vector<Commit> merged = merged_by(blobs, commit);
  visit_batches(blobs, merged, step.parent.suite(),
                [&](Batch other) { count(step.merged.emplace_back(std::move(other)).bytes()); });
  step.batch = commit.read_batch(blobs, step.parent.suite());
  if (step.batch) count(step.batch->bytes());
  NewFacts added(blobs, commit, merged);
  count(std::as_bytes(added.facts()));
  step.facts.assign(added.facts().begin(), added.facts().end());
  for (const auto& [graph, joined, left] : added.graphs()) {
    count(std::as_bytes(joined));
    count(std::as_bytes(left));
    step.graphs[graph] = {{joined.begin(), joined.end()}, {left.begin(), left.end()}};
  }
  step.labels = std::move(added.labels);
  return step;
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
