#include "bbg/repo/workspace.h"

#include <cassert>

#include "bbg/base/text.h"
#include "bbg/repo/changes/commit_merge.h"
#include "bbg/repo/changes/patch_trimming.h"
#include "bbg/repo/commits/graph_list.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/commits/selector.h"
#include "bbg/repo/link_conflicts.h"
#include "bbg/repo/twin_finder.h"
#include "bbg/text/compression.h"
#include "bbg/trible/fact_encoder.h"

namespace bbg {
namespace {

Branch latest_branch(Repository& repository, std::string_view name) {
  repository.store().refresh();
  return repository.branch(name);
}

bool has_batch_for_second_rules(BlobSource& blobs, std::span<const Commit> commits, const HashSuite& suite) {
  return std::ranges::any_of(commits, [&](const Commit& commit) {
    const std::optional<Batch> batch = commit.read_batch(blobs, suite);
    return batch && batch->rules_needed() >= RulesVersion::second;
  });
}

void expect_committed(const std::optional<Rejection>& rejection) {
  if (rejection) fail(ErrorKind::invalid_input, "nothing was committed: ", rejection->text());
}

}  // namespace

SignalHeader header_on(const Checkpoint& checkpoint, const Clock& clock) {
  SignalHeader header{.genesis = checkpoint.genesis(), .base = checkpoint.root(), .time = clock.now()};
  // Without a random sequence number, the same links ingested on two branches within a second would be one
  // signal, and count once.
  if (!clock.is_fixed()) fill_random(std::as_writable_bytes(std::span(&header.sequence, 1)));
  return header;
}

Workspace::Workspace(Repository& repository, std::string_view branch, Author author)
    : repository_(&repository), author_(std::move(author)), branch_(latest_branch(repository, branch)) {
  if (branch_.head) head_ = repository.head_of(branch_);
}

const Commit& Workspace::head() const {
  if (!head_) fail(ErrorKind::invalid_input, "branch ", quote(branch_.name), " has no commit");
  return *head_;
}

TribleSet Workspace::checkout(std::string_view selector) {
  const Refs refs{*this, head().id, repository_->refs().branches};
  return TribleSet(facts_selected(*repository_, *this, select_commits(refs, selector)));
}

void Workspace::read_state(const std::function<void(ProvableState&)>& read) {
  repository_->healing_index([&] {
    IndexedState state = state_of(head());
    read(state);
    state_ = std::move(state);
  });
}

bool Workspace::adopt(std::string_view message) {
  if (head_ && head_->step) return false;
  const Commit base = state_to_adopt_into();
  const MergeResult result = head_ ? merge_into(base, *head_, {std::string(message)}) : move_to(base);
  if (result.outcome == MergeOutcome::conflict) {
    fail(ErrorKind::invalid_input, "commit ", head().id,
         " merges links that conflict; merge its parents with bbg instead");
  }
  return true;
}

Commit Workspace::state_to_adopt_into() {
  if (std::optional<Commit> last = head_ ? last_state_of(*this, *head_) : std::nullopt)
    return std::move(*last);
  // All branches of a pile share one genesis, or they could never be merged.
  for (const Commit& commit : commits_between(*this, {}, repository_->heads())) {
    if (commit.step) return commit;
  }
  return write_genesis(unpushed_, branch_.name, author_);
}

Batch Workspace::sign(SignalBuilder& links) {
  adopt();
  const Checkpoint base = checkpoint();
  const ByteWriter signal = links.sign(base.suite(), header_on(base, author_.clock), author_.key);
  return blame_malformed(ErrorKind::invalid_input, "nothing was committed",
                         [&] { return Batch::of(base.suite(), std::array{signal.view()}); });
}

std::optional<Rejection> Workspace::try_commit(const Batch& batch, std::string_view message,
                                               std::optional<Handle> manifest) {
  adopt();
  return commit_draft({.commit = {.step = CommitStep{.manifest = manifest}}}, batch, message);
}

std::optional<Rejection> Workspace::commit_draft(Draft next, const Batch& batch, std::string_view message) {
  draft(next, head(), &batch, message);
  if (next.refused) return next.refused;
  advance(std::move(next));
  return std::nullopt;
}

void Workspace::commit(const Batch& batch, std::string_view message, std::optional<Handle> manifest) {
  expect_committed(try_commit(batch, message, manifest));
}

std::optional<std::size_t> Workspace::commit(FactChange facts, std::string_view message, bool allow_empty) {
  const auto counts = commit_patch(FactPatch::adding(std::move(facts)), message, allow_empty);
  return counts ? std::optional(counts->added) : std::nullopt;
}

std::size_t Workspace::commit(const Batch& batch, FactChange facts, std::string_view message) {
  const auto result = try_commit_patch(FactPatch::adding(std::move(facts)), batch, message);
  if (const auto* rejection = std::get_if<Rejection>(&result)) expect_committed(*rejection);
  return std::get<FactCounts>(result).added;
}

std::optional<FactCounts> Workspace::commit_patch(FactPatch patch, std::string_view message,
                                                  bool allow_empty) {
  fit_to_head(patch);
  const bool has_new_files =
      !std::ranges::all_of(patch.attachments, [this](const Handle& file) { return contains(file); });
  if (patch.graphs.empty() && patch.metadata.empty() && !has_new_files && !allow_empty) return std::nullopt;

  const FactCounts counts = FactCounts::of(patch.graphs);
  Draft next = draft_of(std::move(patch));
  draft(next, head(), nullptr, message);
  advance(std::move(next));
  return counts;
}

std::variant<FactCounts, Rejection> Workspace::try_commit_patch(FactPatch patch, const Batch& batch,
                                                                std::string_view message) {
  fit_to_head(patch);
  const FactCounts counts = FactCounts::of(patch.graphs);
  if (auto rejection = commit_draft(draft_of(std::move(patch)), batch, message)) return std::move(*rejection);
  return counts;
}

bool Workspace::upgrade(std::string_view message) {
  adopt();
  if (head().rules() >= RulesVersion::second) return false;
  Draft next{.commit = {.step = CommitStep{.rules = RulesVersion::second}}};
  draft(next, head(), nullptr, message);
  advance(std::move(next));
  return true;
}

void Workspace::fit_to_head(FactPatch& patch) {
  for (const auto& [graph, edit] : patch.graphs) check_graph_name(graph, ErrorKind::invalid_input);
  adopt();
  read_state([&](StateReader& state) { fit_to_state(state, head().rules(), patch); });
}

Workspace::Draft Workspace::draft_of(FactPatch patch) {
  const RulesVersion rules = patch.only_adds() ? RulesVersion::first : RulesVersion::second;
  Draft next{.commit = {.step = CommitStep{.rules = rules}}, .blobs = std::move(patch.blobs)};
  write_graph_list(std::move(patch.graphs), next.commit, next.blobs);
  next.commit.metadata = next.blobs.put(archive_of(std::move(patch.metadata)));
  if (!patch.attachments.empty()) next.commit.step->manifest = next.blobs.put(manifest_of(patch.attachments));
  return next;
}

std::optional<std::size_t> Workspace::commit(const TribleSet& facts, std::string_view message) {
  FactEncoder encoder(*this);
  for (const Trible& fact : facts.match()) encoder.add_trible(fact);
  return commit(encoder.finish(), message);
}

MergeResult Workspace::merge(const Commit& other, const MergeOptions& options) {
  if (head_ && is_ancestor(*this, other.id, head_->id)) return {MergeOutcome::up_to_date};
  if (!head_ || extends(*this, other, *head_)) return move_to(other);
  Workspace adopted = *this;
  adopted.adopt();
  MergeResult result = adopted.merge_into(adopted.head(), other, options);
  if (result.outcome != MergeOutcome::conflict) *this = std::move(adopted);
  return result;
}

MergeResult Workspace::merge(const Workspace& other, const MergeOptions& options) {
  unpushed_.put_all(other.unpushed_);
  return other.head_ ? merge(*other.head_, options) : MergeResult{MergeOutcome::up_to_date};
}

MergeResult Workspace::merge_upstream(const Branch& upstream, const MergeOptions& options) {
  if (!upstream.head) return {MergeOutcome::up_to_date};
  const Commit theirs = Commit::read(*this, *upstream.head);
  upstream_ = upstream;
  if (head_ && extends(*this, *head_, theirs)) return {MergeOutcome::up_to_date};
  if (!head_ || is_ancestor(*this, head_->id, theirs.id)) return move_to(theirs);

  Workspace swapped = *this;
  std::ignore = swapped.move_to(theirs);
  swapped.adopt();
  MergeResult result = swapped.merge_into(swapped.head(), *head_, options, true);
  if (result.outcome != MergeOutcome::conflict) *this = std::move(swapped);
  return result;
}

MergeResult Workspace::merge_into(const Commit& first, const Commit& other, const MergeOptions& options,
                                  bool other_is_ours) {
  const std::vector<Commit> merged = commits_between(*this, {&first.id, 1}, {&other.id, 1});
  repository_->check_signers(merged);
  MergedFacts facts;
  repository_->healing_index([&] {
    IndexedState state = state_of(first);
    facts = CommitMerge(*repository_, *this, first, state).merge(other, other_is_ours, options);
    if (head_ && head_->id == first.id) state_ = std::move(state);
  });

  // Under rules 1 the result is the union, which the commit need not spell out.
  RulesVersion rules = facts.settled_any ? RulesVersion::second : first.rules();
  for (const Commit& commit : merged) rules = std::max(rules, commit.rules());
  if (!facts.conflicts.empty()) facts.patch = {};
  std::optional<Draft> united;
  if (rules == RulesVersion::first) united = draft_merge(first, other, rules, {}, options.message);
  // A spend that rules 1 would skip may well apply under rules 2.
  if (united && !united->skipped.empty() &&
      has_batch_for_second_rules(*this, merged, first.read_checkpoint(*this).suite()))
    united.reset();
  Draft next = united
                   ? std::move(*united)
                   : draft_merge(first, other, RulesVersion::second, std::move(facts.patch), options.message);

  MergeResult result{MergeOutcome::conflict, next.skipped, std::move(facts.conflicts)};
  if (!result.fact_conflicts.empty() || (!next.skipped.empty() && !options.skip_conflicts)) return result;
  for (const std::string& warning : facts.warnings) repository_->runtime().reporter.warn(warning);
  advance(std::move(next));
  result.outcome = MergeOutcome::merged;
  return result;
}

Workspace::Draft Workspace::draft_merge(const Commit& first, const Commit& other, RulesVersion rules,
                                        FactPatch facts, std::string_view message) {
  Draft next = draft_of(std::move(facts));
  next.commit.parents = {other.id};
  next.commit.step.value().rules = rules;
  const std::optional<Batch> twins = twins_of(first, other);
  draft(next, first, twins ? &*twins : nullptr, message);
  expect_committed(next.refused);
  return next;
}

// Which links are still unspent shows only once the other side is applied, so this merges it on trial.
std::optional<Batch> Workspace::twins_of(const Commit& first, const Commit& other) {
  if (!may_have_twins(*this, first, other)) return std::nullopt;
  const Commit trial{.parents = {first.id, other.id}, .step = CommitStep{.rules = RulesVersion::second}};
  std::vector<Twins> pairs;
  repository_->healing_index([&] {
    IndexedState state = state_of(first);
    if (head_ && head_->id == first.id) state_ = state;
    const std::uint64_t records = Ledger::read(state).records;
    blame_malformed(ErrorKind::invalid_input, "nothing was committed",
                    [&] { std::ignore = fold_commit(*this, trial, nullptr, state, repository_->runtime()); });
    pairs = find_twins(*this, first, other, records, state);
  });
  if (pairs.empty()) return std::nullopt;
  return Batch::of_twins(first.read_checkpoint(*this).suite(), pairs);
}

MergeResult Workspace::move_to(const Commit& commit) {
  const std::vector<Handle> known = head_ ? std::vector{head_->id} : std::vector<Handle>();
  repository_->check_signers(commits_between(*this, known, {&commit.id, 1}));
  head_ = commit;
  state_.reset();
  return {MergeOutcome::fast_forward};
}

IndexedState Workspace::state_of(const Commit& commit) {
  // The cached state is moved out, so that it is not used again if it turns out to be damaged.
  std::optional<IndexedState> own =
      head_ && head_->id == commit.id ? std::exchange(state_, std::nullopt) : std::nullopt;
  return own ? std::move(*own) : replay_to(*this, commit, repository_->index(), repository_->runtime());
}

void Workspace::draft(Draft& next, const Commit& first_parent, const Batch* batch, std::string_view message) {
  if (!is_utf8(message)) fail(ErrorKind::invalid_input, "the message is not UTF-8");
  Commit& commit = next.commit;
  commit.parents.insert(commit.parents.begin(), first_parent.id);
  commit.content = commit.content ? *commit.content : next.blobs.put(ByteView());
  commit.metadata = commit.metadata ? *commit.metadata : next.blobs.put(ByteView());
  commit.message = next.blobs.put(as_bytes(message));
  commit.time = author_.clock.now();
  commit.author = author_.key.public_key();
  CommitStep& step = commit.step ? *commit.step : commit.step.emplace();
  step.rules =
      std::max({step.rules, first_parent.rules(), batch != nullptr ? batch->rules_needed() : step.rules});
  if (batch != nullptr) step.batch = next.blobs.put(Blob::owning(compress_bounded(batch->bytes())));
  if (batch != nullptr && !step.manifest) step.manifest = next.blobs.put(manifest_of({}));
  repository_->check_signers({&commit, 1});

  BlobOverlay all(next.blobs, *this);
  repository_->healing_index([&] {
    next.state = state_of(first_parent);
    Folded folded = blame_malformed(ErrorKind::invalid_input, "nothing was committed", [&] {
      return fold_commit(all, commit, batch, *next.state, repository_->runtime());
    });
    step.t = folded.checkpoint.t();
    step.checkpoint = next.blobs.put(folded.checkpoint.encode());
    next.skipped = std::move(folded.skipped);
    next.refused = std::move(folded.refused);
    if (next.skipped.empty()) return;
    const std::vector<Commit> merged = commits_between(all, {&first_parent.id, 1}, commit.parents);
    name_skipped_links(all, merged, folded.checkpoint.suite(), *next.state, next.skipped);
  });
  commit.write(next.blobs, author_.key);
}

void Workspace::advance(Draft next) {
  assert(!next.refused && next.state);
  if (unpushed_.blobs().empty()) std::swap(unpushed_, next.blobs);
  unpushed_.put_all(next.blobs);
  head_ = std::move(next.commit);
  state_ = std::move(next.state);
}

/// The nearest ancestors of the head, perhaps itself, that are not waiting to be pushed.
std::vector<Handle> Workspace::stored_ancestors() {
  std::vector<Handle> stored;
  std::set<Handle> seen;
  for (std::vector<Handle> unread{head().id}; !unread.empty();) {
    const Handle id = unread.back();
    unread.pop_back();
    if (!seen.insert(id).second) continue;
    if (unpushed_.contains(id)) {
      std::ranges::copy(Commit::read(unpushed_, id).parents, std::back_inserter(unread));
    } else {
      stored.push_back(id);
    }
  }
  return stored;
}

std::optional<Workspace> Workspace::push() {
  if (!head_ || branch_.head == head_->id) return std::nullopt;
  const bool keeps_signed_head = upstream_ && upstream_->head == head_->id && upstream_->id == branch_.id &&
                                 upstream_->name == branch_.name;
  Branch moved = keeps_signed_head ? *upstream_
                                   : Branch::write(unpushed_, *this, branch_.id, branch_.name, *head_,
                                                   author_.key, author_.clock.now());

  std::vector<Handle> needs = stored_ancestors();
  if (keeps_signed_head) needs.push_back(moved.metadata);
  if (!repository_->store().apply({{{branch_.id, branch_.metadata, moved.metadata}},
                                   unpushed_.blobs(),
                                   needs,
                                   author_.clock.unix_ms()})) {
    return Workspace(*repository_, branch_.name, author_);
  }
  branch_ = std::move(moved);
  unpushed_ = {};
  if (state_) repository_->save_state(checkpoint(), *state_);
  repository_->update_names();
  return std::nullopt;
}

}  // namespace bbg
