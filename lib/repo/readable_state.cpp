#include "bbg/repo/readable_state.h"

#include "bbg/repo/commits/checkout.h"
#include "bbg/repo/commits/history.h"
#include "bbg/state/facts/fact_update.h"

namespace bbg {

const HashSuite& suite_at(BlobSource& blobs, const Commit& commit) {
  const std::optional<Commit> base = last_state_of(blobs, commit);
  return base ? base->read_checkpoint(blobs).suite() : hash_suite(SuiteId::blake3);
}

IndexedState readable_state(Repository& repository, const Commit& commit, const HashSuite& suite) {
  BlobSource& blobs = repository.store();
  const std::optional<Commit> base = last_state_of(blobs, commit);
  IndexedState state =
      base ? repository.state_at(*base, repository.runtime()) : repository.index().empty_state(suite);
  if (commit.step) return state;

  const std::vector<Commit> commits =
      commits_between(blobs, base ? std::vector{base->id} : std::vector<Handle>(), {&commit.id, 1});
  LargeVector<LabelledId> labels;
  for (const Commit& each : commits) each.read_labels(blobs, labels);
  add_facts(state, suite, facts_of(blobs, commits), std::move(labels), repository.runtime());
  return state;
}

void read_current_state(Repository& repository,
                        const std::function<void(StateReader&, const HashSuite&)>& read) {
  const Branch branch = repository.current_branch();
  const auto head = branch.head ? std::optional(repository.head_of(branch)) : std::nullopt;
  const HashSuite& suite = head ? suite_at(repository.store(), *head) : hash_suite(SuiteId::blake3);
  repository.healing_index([&] {
    IndexedState state =
        head ? readable_state(repository, *head, suite) : repository.index().empty_state(suite);
    read(state, suite);
  });
}

}  // namespace bbg
