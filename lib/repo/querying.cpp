#include "bbg/repo/querying.h"

#include "bbg/repo/commits/checkout.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/repository.h"
#include "bbg/state/facts/fact_update.h"

namespace bbg {
namespace {

const HashSuite& suite_at(BlobSource& blobs, const Commit& commit) {
  const std::optional<Commit> base = last_state_of(blobs, commit);
  return base ? base->read_checkpoint(blobs).suite() : hash_suite(SuiteId::blake3);
}

/// A commit of the Rust crate has no state, so its facts are added to the last one before it, for this query.
IndexedState state_to_query(Repository& repository, const Commit& commit, const HashSuite& suite) {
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

}  // namespace

ask::Result query_at(Repository& repository, const Commit& commit, const ask::Query& query,
                     ask::Budget& budget, const ask::Options& options) {
  const HashSuite& suite = suite_at(repository.store(), commit);
  ask::Result result;
  repository.healing_index([&] {
    IndexedState state = state_to_query(repository, commit, suite);
    result = run_query(query, {suite, state, repository.store()}, budget, options);
  });
  return result;
}

ask::Result query_since(Repository& repository, const Commit& since, const Commit& commit,
                        const ask::Query& query, ask::Budget& budget, ask::Explanation* explanation) {
  const HashSuite& suite = suite_at(repository.store(), commit);
  ask::Result result;
  repository.healing_index([&] {
    IndexedState before = state_to_query(repository, since, suite);
    IndexedState after = state_to_query(repository, commit, suite);
    result = run_query_since(query, suite, before, after, repository.store(), budget, explanation);
  });
  return result;
}

}  // namespace bbg
