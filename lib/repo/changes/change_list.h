// Finds the hint of the claim `changes`, which takes the history and not just one state.
#pragma once

#include "bbg/proof/claims/question.h"
#include "bbg/repo/claim_target.h"
#include "bbg/repo/repository.h"

namespace bbg {

/// `question` is asked at `commit`, whose state is `state`. Throws `invalid_input` if the old root is no
/// ancestor along first parents, or if the hint would take more than `limits.bytes`.
[[nodiscard]] Bytes list_changes(Repository& repository, const Commit& commit, ProvableState& state,
                                 const Question& question, const HistoryLimits& limits);

}  // namespace bbg
