#include "bbg/wallet/staged_commit.h"

#include "bbg/wallet/batch_draft.h"

namespace bbg {

std::vector<Signal> fresh_signals(StateReader& state, const HashSuite& suite, const Staged& staged) {
  std::vector<Signal> signals;
  std::set<SignalId> seen;
  blame_malformed(ErrorKind::damaged, "staged links are damaged, so run 'bbg reset' and stage them again",
                  [&] {
                    for (ByteReader in(staged.signals); !in.at_end();)
                      signals.push_back(Signal::read(suite, in));
                  });
  std::erase_if(signals, [&](const Signal& signal) {
    return !seen.insert(signal.id).second || state.value(Tree::applied, signal.id);
  });
  return signals;
}

std::vector<AxonWeights> staged_axons(Repository& repository, const Staged& staged) {
  std::vector<AxonWeights> axons;
  if (staged.signals.empty()) return axons;
  const Commit head = repository.head_of(repository.current_branch());
  const Checkpoint checkpoint = head.read_checkpoint(repository.store());
  repository.healing_index([&] {
    IndexedState before = repository.state_at(head, repository.runtime());
    std::vector<ByteView> signals;
    for (const Signal& signal : fresh_signals(before, checkpoint.suite(), staged))
      signals.push_back(signal.bytes);
    if (signals.empty()) return;
    IndexedState after = before;
    Transition transition(after, checkpoint, checkpoint.t() + 1, 0, repository.runtime());
    transition.follow(RulesVersion::second);
    if (const auto rejection = transition.apply(Batch::of(checkpoint.suite(), signals)))
      fail(ErrorKind::invalid_input, "the staged links no longer apply: ", rejection->text(),
           "; 'bbg reset' discards all that is staged");
    axons = changed_axons(before, after);
  });
  return axons;
}

CommittedCounts commit_staged(Workspace& workspace, const Author& author, Reporter& reporter, Staged staged,
                              std::string_view message, bool allow_empty) {
  workspace.adopt();
  const HashSuite& suite = workspace.checkpoint().suite();
  std::vector<Signal> signals;
  workspace.read_state([&](StateReader& state) { signals = fresh_signals(state, suite, staged); });
  if (signals.empty())
    return {workspace.commit_patch(std::move(staged.facts), message, allow_empty).value_or(FactCounts())};

  BatchDraft batch(author, reporter);
  for (const Signal& signal : signals) batch.add_signed(suite, "the stage", signal.bytes, false, &workspace);
  const FactCounts facts = batch.commit(workspace, message, std::move(staged.facts));
  return {facts, batch.links_added(), batch.links_removed()};
}

}  // namespace bbg
