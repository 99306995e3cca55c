// Claims about how the state came to be.
#include "bbg/merkle/mmr.h"
#include "bbg/proof/claims/question.h"
#include "bbg/state/leaves.h"
#include "bbg/state/time_unit.h"

namespace bbg {
namespace {

Rows batch(const Question& question) {
  Rows result{{{"batch"}, {"t"}, {"signals"}, {"hash"}}};
  if (const auto leaf = question.state.leaf<BatchLeaf>(Tree::signals, mmr_key(question.number(0)))) {
    result.rows.push_back({question.number(0), leaf->t, leaf->signals, leaf->hash.hex()});
  }
  return result;
}

Rows signal_outcome(const Question& question) {
  Rows result{{{"signal"}, {"outcome"}}};
  if (const auto leaf = question.state.leaf<AppliedLeaf>(Tree::applied, question.hash(0))) {
    result.rows.push_back({question.hash(0).hex(), leaf->skipped ? "skipped" : "applied"});
  }
  return result;
}

bool asks_for_own_root(const Question& question) {
  return question.hash(0).as<Root>() == question.checkpoint.root();
}

Rows history(const Question& question) {
  // The row leaves out `t`: a liar could list one root twice, and the hint would then choose the answer.
  Rows result{{{"old_root"}}};
  const Digest wanted = question.hash(0);
  if (question.hint.empty()) {
    if (!find_ancestor(question).empty()) fail(ErrorKind::malformed, "it lacks the ancestor's position");
    if (asks_for_own_root(question)) result.rows.push_back({wanted.hex()});
    return result;
  }
  const auto leaf = question.hint.size() == sizeof(MmrKey)
                        ? question.state.leaf<PastLeaf>(Tree::accumulator, question.hint)
                        : std::nullopt;
  if (!leaf || leaf->hash != wanted) fail(ErrorKind::malformed, "the old root is not where it says");
  result.rows.push_back({wanted.hex()});
  return result;
}

Rows snapshots(const Question& question) {
  Rows result{{{"unit"}, {"index"}, {"t"}, {"bbg_root"}}};
  const std::string& name = question.claim.argument(0);
  const TimeUnit unit = time_unit_named(name);
  if (question.number(1) > question.number(2)) return result;
  const auto range =
      KeyRange::between(time_key(unit, question.number(1)), time_key(unit, question.number(2)));
  question.state.scan(Tree::time, range, [&](ByteView key, ByteView value) {
    const PastLeaf leaf = PastLeaf::decode(value);
    result.rows.push_back({name, time_index_of(key), leaf.t, leaf.hash.hex()});
  });
  return result;
}

Rows transition(const Question& /*question*/) {
  fail(ErrorKind::invalid_input, "a transition is answered from a repository's history, not from one state");
}

}  // namespace

// Without its position, only the whole list can show that a root is absent.
Bytes find_ancestor(const Question& question) {
  Bytes found;
  if (asks_for_own_root(question)) return found;
  const Digest wanted = question.hash(0);
  question.state.scan(Tree::accumulator, KeyRange::starting_with({}), [&](ByteView key, ByteView value) {
    if (PastLeaf::decode(value).hash == wanted) found = to_bytes(key);
  });
  return found;
}

std::span<const ClaimKind> history_claims() {
  static const auto kinds = std::to_array<ClaimKind>({
      {"batch", "N", "batch N, counting from 0, is in the history", {Parameter::number}, batch},
      {"signal",
       "ID",
       "whether a signal was applied, or skipped by a merge",
       {Parameter::hash},
       signal_outcome},
      {.name = "history",
       .usage = "OLD_ROOT",
       .meaning = "the root grew from OLD_ROOT",
       .parameters = {Parameter::hash},
       .evaluate = history,
       .takes_hint = true},
      {"transition",
       "COMMIT",
       "the commit leads from its parent's root to its own",
       {Parameter::label},
       transition},
      {"time",
       "UNIT FROM TO",
       "all snapshots in a range of steps, seconds, hours, days, weeks, moons or years",
       {Parameter::time_unit, Parameter::time_bound, Parameter::time_bound},
       snapshots},
  });
  return kinds;
}

}  // namespace bbg
