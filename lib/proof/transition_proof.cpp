#include "bbg/proof/transition_proof.h"

#include "bbg/base/text.h"
#include "bbg/merkle/mmr.h"
#include "bbg/proof/witnessed_state.h"
#include "bbg/trible/entity_record.h"

namespace bbg {
namespace {

/// The axons that came (true) or went (false), by their ends.
using AxonChanges = std::map<CidPair, bool>;

AxonChanges changes_in_particles(StateReader& before, const Overlay& after) {
  AxonChanges changes;
  for (const auto& [key, value] : after.changes(Tree::particles)) {
    const auto older =
        before.leaf<ParticleLeaf>(Tree::particles, Cid::load(key.data())).value_or(ParticleLeaf()).axon;
    const auto newer = value ? ParticleLeaf::decode(*value).axon : std::nullopt;
    if (older && !newer) changes.emplace(pair_of(older->from, older->to), false);
    if (newer && !older) changes.emplace(pair_of(newer->from, newer->to), true);
  }
  return changes;
}

AxonChanges changes_in_tree(Tree directional, StateReader& before, const Overlay& after) {
  AxonChanges changes;
  for (const auto& [key, value] : after.changes(directional)) {
    if (before.value(directional, key).has_value() == value.has_value()) continue;
    changes.emplace(directional == Tree::axons_out ? CidPair{key} : flipped(key), value.has_value());
  }
  return changes;
}

void check_axons_agree(StateReader& before, const Overlay& after) {
  const AxonChanges changes = changes_in_particles(before, after);
  if (changes != changes_in_tree(Tree::axons_out, before, after) ||
      changes != changes_in_tree(Tree::axons_in, before, after))
    refuse_proof("particles, axons_out and axons_in do not gain and lose the same axons");
}

/// The root of each tree of `parent`. Refuses an unknown section, since no rule says how a commit changes it.
PerTree<Digest> all_roots_of(const Checkpoint& parent) {
  PerTree<Digest> roots;
  for (const TreeInfo& info : all_trees) roots[info.tree] = parent.tree_root(info.tree);
  if (parent.followed_by(parent.t(), roots).root() != parent.root())
    refuse_proof("its old state has a section that this bbg does not know");
  return roots;
}

/// Checks that `parent` is the trusted root's parent. This comes first, so that no work is spent on a state
/// that the trusted root does not vouch for.
void check_parent(const Checkpoint& parent, const Checkpoint& checkpoint, WitnessedState& before) {
  EditList edits;
  edits.put(mmr_key(Ledger::read(before).ancestors),
            encoded(PastLeaf{parent.root().as<Digest>(), parent.t()}));
  if (parent.t() >= checkpoint.t() ||
      before.root_after(Tree::accumulator, edits) != checkpoint.tree_root(Tree::accumulator))
    refuse_proof("the state that it starts from is not the parent of the root");
}

/// A few bytes ask for an epoch, which goes over the whole graph. But each one took a commit, so the trusted
/// `t` bounds their number.
void check_epochs(const Step& step, std::uint64_t t) {
  if (std::ranges::any_of(step.merged, [&](const Batch& batch) { return batch.epoch().value_or(0) > t; }))
    refuse_proof("it merges more epochs than there have been commits");
}

void check_commit(const Step& step, const ProofFile& proof) {
  const auto named = EntityRecord::read(step.commit).get<Handle>(attribute::checkpoint, "checkpoint");
  if (handle_of(step.commit).hex() != proof.claim.argument(0) ||
      named != handle_of(proof.checkpoint.encode()))
    refuse_proof("its commit is not the one with this root");
}

}  // namespace

CommitInputs inputs_in(const Step& step, std::uint64_t t, BlobSource& strings) {
  return {.parent = step.parent,
          .t = t,
          .time = step.time,
          .rules = Step::rules_of_commit(step.commit),
          .visit_merged = [&step](const BatchVisitor& visit) { std::ranges::for_each(step.merged, visit); },
          .batch = step.batch ? &*step.batch : nullptr,
          .facts = step.facts,
          .graphs = changes_in(step.graphs),
          .labels = step.labels,
          .strings = strings,
          .visit_history_since =
              [](std::uint64_t, const BatchVisitor&) {
                fail(ErrorKind::invalid_input,
                     "a commit of EdgeSets reads the history, so only 'bbg fsck --replay' can check it");
              }};
}

CommitOutcome advance_in_memory(Overlay& state, CommitInputs inputs) {
  Reporter silent;
  CommitOutcome outcome = advance_state(state, std::move(inputs), {1, silent});
  if (outcome.refused) refuse_proof(outcome.refused->text());
  return outcome;
}

Answer describe_transition(const Claim& claim, const Checkpoint& before, const Checkpoint& after) {
  return {{{{"old_root"}, {"new_root"}}, {{before.root().hex(), after.root().hex()}}},
          claim.text(),
          after.root(),
          after.t()};
}

bool names_commit_alone(std::string_view word) {
  return word == "HEAD" || (word.size() >= shortest_abbreviation &&
                            ascii_lower(word).find_first_not_of("0123456789abcdef") == std::string::npos);
}

bool names_commit_of(std::string_view word, const ProofFile& proof) {
  return names_commit_alone(word) &&
         (word == "HEAD" || proof.claim.argument(0).starts_with(ascii_lower(word)) ||
          Root::from_hex(word) == proof.checkpoint.root());
}

Answer check_transition(const ProofFile& proof) {
  const Step step = Step::decode(proof.hint);
  check_commit(step, proof);
  check_epochs(step, proof.checkpoint.t());
  WitnessedState before(proof, step.parent);
  check_parent(step.parent, proof.checkpoint, before);
  PerTree<Digest> roots = all_roots_of(step.parent);
  Overlay after(before);
  CommitInputs inputs = inputs_in(step, proof.checkpoint.t(), before);
  inputs.may_lack_strings = proof.version() < proof_version_with_commit_strings;
  const CommitOutcome outcome = advance_in_memory(after, std::move(inputs));

  check_axons_agree(before, after);
  for (const TreeInfo& info : all_trees) {
    ChangeEdits edits(after.changes(info.tree));
    if (!after.changes(info.tree).empty()) roots[info.tree] = before.root_after(info.tree, edits);
  }
  if (step.parent.followed_by(proof.checkpoint.t(), roots).root() != proof.checkpoint.root())
    refuse_proof("its commit does not lead from the old root to the new one");
  before.expect_fully_used();
  Answer answer = describe_transition(proof.claim, step.parent, proof.checkpoint);
  if (outcome.lacks_strings) answer.unchecked.emplace_back("long strings");
  return answer;
}

}  // namespace bbg
