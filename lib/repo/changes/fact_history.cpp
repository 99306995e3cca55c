#include "bbg/repo/changes/fact_history.h"

#include "bbg/base/sort.h"
#include "bbg/repo/commits/checkout.h"
#include "bbg/repo/commits/graph_list.h"
#include "bbg/repo/commits/history.h"

namespace bbg {
namespace {

void append(Tribles& facts, std::span<const Trible> more) {
  facts.insert(facts.end(), more.begin(), more.end());
}

void sort_keeping_duplicates(Tribles& facts) {
  if (std::ranges::is_sorted(facts)) return;
  Tribles sorted;
  sorted.reserve(facts.size());
  for (const std::uint32_t i : order_of<Trible>(facts)) sorted.push_back(facts[i]);
  facts = std::move(sorted);
}

bool records_exactly(const std::optional<Commit>& commit) {
  return commit && commit->rules() >= RulesVersion::second;
}

}  // namespace

/// Sums exact changes, in any order. A fact that comes and goes cancels out.
class FactHistory::Tally {
 public:
  void add(const GraphChange& change, bool forwards) {
    GraphEdit& edit = edits_[change.graph];
    append(forwards ? edit.added : edit.removed, change.added);
    append(forwards ? edit.removed : edit.added, change.removed);
  }

  GraphEdits finish() {
    for (auto& [graph, edit] : edits_) {
      sort_keeping_duplicates(edit.added);
      sort_keeping_duplicates(edit.removed);
      if (!edit.added.empty() && !edit.removed.empty()) edit = GraphEdit::between(edit.removed, edit.added);
    }
    std::erase_if(edits_, [](const auto& entry) { return entry.second.empty(); });
    return std::move(edits_);
  }

 private:
  GraphEdits edits_;
};

GraphEdits FactHistory::difference(std::optional<Commit> before, std::optional<Commit> after) {
  Tally tally;
  step_off_rust_commits(before, false, tally);
  step_off_rust_commits(after, true, tally);
  // Both go down their first parents, until they meet or until facts were only ever added.
  while (records_exactly(before) || records_exactly(after)) {
    if (before && after && before->id == after->id) return tally.finish();
    const bool forwards =
        records_exactly(after) && (!records_exactly(before) || after->step->t >= before->step->t);
    step_back(forwards ? after : before, forwards, tally);
  }
  tally.add({"", gained_under_first_rules(before, after), gained_under_first_rules(after, before)}, true);
  return tally.finish();
}

Tribles FactHistory::facts_at(const Commit& commit, const std::optional<std::string>& graph) {
  GraphEdits all = difference(std::nullopt, commit);
  if (graph) return std::move(all[*graph].added);
  if (all.size() == 1) return std::move(all.begin()->second.added);
  Tribles facts;
  for (const auto& [name, edit] : all) append(facts, edit.added);
  sort_tribles(facts);
  return facts;
}

void FactHistory::step_back(std::optional<Commit>& commit, bool forwards, Tally& tally) {
  const GraphList list(blobs_, commit.value());
  for (const auto& [graph, added, removed] : list.changes())
    tally.add({graph, visible(added), visible(removed)}, forwards);
  commit = parent_of(blobs_, *commit);
}

// The Rust crate knows no graph and no removal. Its commits add to the unnamed graph of the last state.
void FactHistory::step_off_rust_commits(std::optional<Commit>& commit, bool forwards, Tally& tally) {
  if (!commit || commit->step) return;
  std::optional<Commit> last = last_state_of(blobs_, *commit);
  if (!records_exactly(last)) return;
  tally.add({"", difference_of(contents_between(last, *commit), facts_at(*last, "")), {}}, forwards);
  commit = std::move(last);
}

Tribles FactHistory::contents_between(const std::optional<Commit>& before, const Commit& after) {
  Tribles facts;
  for (const Commit& commit : commits_between(
           blobs_, before ? std::span(&before->id, 1) : std::span<const Handle>(), {&after.id, 1})) {
    const Commit::Archive content = Commit::read_archive(blobs_, commit.content);
    append(facts, visible(content.tribles));
  }
  sort_tribles(facts);
  return facts;
}

// Under rules 1 a commit may state a fact that holds already, as when two branches add the same one.
Tribles FactHistory::gained_under_first_rules(const std::optional<Commit>& before,
                                              const std::optional<Commit>& after) {
  Tribles facts = after ? contents_between(before, *after) : Tribles();
  if (!facts.empty() && before && !drop_by_saved_state(*before, facts)) drop_by_history(*before, facts);
  return facts;
}

/// Drops those of `facts` that hold at `commit`. Returns false if the index cannot tell.
bool FactHistory::drop_by_saved_state(const Commit& commit, Tribles& facts) {
  try {
    std::optional<IndexedState> state =
        commit.step ? repository_.index().load(commit.read_checkpoint(blobs_)) : std::nullopt;
    if (!state) return false;
    Tribles lacking;
    std::ranges::copy_if(facts, std::back_inserter(lacking), [&](const Trible& fact) {
      return !state->value(Tree::facts_eav, std::as_bytes(std::span(&fact, 1)));
    });
    facts = std::move(lacking);
    return true;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged_index) throw;
    return false;
  }
}

void FactHistory::drop_by_history(const Commit& commit, Tribles& facts) {
  Tribles known;
  for (const Commit& older : history_of(blobs_, {&commit.id, 1})) {
    const Commit::Archive content = Commit::read_archive(blobs_, older.content);
    std::span<const Trible> few = facts;
    std::span<const Trible> many = content.tribles;
    if (few.size() > many.size()) std::swap(few, many);
    std::ranges::copy_if(few, std::back_inserter(known),
                         [&](const Trible& fact) { return std::ranges::binary_search(many, fact); });
  }
  sort_tribles(known);
  facts = difference_of(facts, known);
}

std::optional<Commit> parent_of(BlobSource& blobs, const Commit& commit) {
  if (commit.parents.empty()) return std::nullopt;
  return Commit::read(blobs, commit.parents.front());
}

Tribles facts_added_by(BlobSource& blobs, std::span<const Commit> commits,
                       const std::optional<std::string>& graph) {
  if (!graph) return facts_of(blobs, commits);
  Tribles facts;
  for (const Commit& commit : commits) {
    const GraphList list(blobs, commit);
    for (const GraphChange& change : list.changes()) {
      if (change.graph == *graph) append(facts, change.added);
    }
  }
  sort_tribles(facts);
  return facts;
}

Tribles facts_selected(Repository& repository, BlobSource& blobs, std::span<const Commit> commits,
                       const std::optional<std::string>& graph) {
  const bool may_have_removals = std::ranges::any_of(commits, records_exactly);
  std::set<Handle> parents;
  for (const Commit& commit : commits) parents.insert(commit.parents.begin(), commit.parents.end());
  // With no parent left out, every commit is a parent but for the tips.
  if (may_have_removals && boundary_of(commits).empty() && parents.size() + 1 == commits.size())
    return FactHistory(repository, blobs).facts_at(commits.front(), graph);
  return facts_added_by(blobs, commits, graph);
}

}  // namespace bbg
