#include "bbg/repo/querying.h"

#include "bbg/repo/readable_state.h"

namespace bbg {

ask::Result query_at(Repository& repository, const Commit& commit, const ask::Query& query,
                     ask::Budget& budget, const ask::Options& options) {
  const HashSuite& suite = suite_at(repository.store(), commit);
  ask::Result result;
  repository.healing_index([&] {
    IndexedState state = readable_state(repository, commit, suite);
    result = run_query(query, {suite, state, repository.store()}, budget, options);
  });
  return result;
}

ask::Result query_since(Repository& repository, const Commit& since, const Commit& commit,
                        const ask::Query& query, ask::Budget& budget, ask::Explanation* explanation) {
  const HashSuite& suite = suite_at(repository.store(), commit);
  ask::Result result;
  repository.healing_index([&] {
    IndexedState before = readable_state(repository, since, suite);
    IndexedState after = readable_state(repository, commit, suite);
    result = run_query_since(query, suite, before, after, repository.store(), budget, explanation);
  });
  return result;
}

}  // namespace bbg
