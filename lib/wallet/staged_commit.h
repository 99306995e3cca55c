// Commits what is staged: facts, and the signals of `ingest --stage`.
#pragma once

#include "bbg/repo/axons.h"
#include "bbg/repo/local/stage.h"
#include "bbg/repo/workspace.h"

namespace bbg {

struct CommittedCounts {
  FactCounts facts;
  std::size_t links_added = 0;
  std::size_t links_removed = 0;
};

/// The staged signals that `state` has not applied, which point into `staged`. It has applied them if a
/// commit was cut off before it cleared the stage.
[[nodiscard]] std::vector<Signal> fresh_signals(StateReader& state, const HashSuite& suite,
                                                const Staged& staged);

/// The axons that the staged signals would change on the current branch. Throws `invalid_input` if one of
/// them no longer applies.
[[nodiscard]] std::vector<AxonWeights> staged_axons(Repository& repository, const Staged& staged);

/// Makes no commit if nothing would change, unless `allow_empty`.
CommittedCounts commit_staged(Workspace& workspace, const Author& author, Reporter& reporter, Staged staged,
                              std::string_view message, bool allow_empty);

}  // namespace bbg
