// The claim `transition`. Its witnesses are of the old state: the verifier applies the commit to them, with
// the code that made the commit, and has to arrive at the root that it trusts.
#pragma once

#include "bbg/proof/answer.h"
#include "bbg/proof/proof_file.h"
#include "bbg/proof/step.h"
#include "bbg/state/commit/next_state.h"
#include "bbg/state/overlay.h"

namespace bbg {

[[nodiscard]] Answer describe_transition(const Claim& claim, const Checkpoint& before,
                                         const Checkpoint& after);

/// What `step` brings to a commit of height `t`. The result refers to `step` and `strings`.
[[nodiscard]] CommitInputs inputs_in(const Step& step, std::uint64_t t, BlobSource& strings);

/// Runs the commit's rules on one thread, as an Overlay needs. Throws `malformed` if they refuse it.
CommitOutcome advance_in_memory(Overlay& state, CommitInputs inputs);

/// Whether `word` can name a commit without a repository: HEAD, for the commit of the trusted root, or hex
/// digits.
[[nodiscard]] bool names_commit_alone(std::string_view word);

/// Whether `word` names the commit of a transition proof: as HEAD, by its hash or the start of that, or by
/// its root.
[[nodiscard]] bool names_commit_of(std::string_view word, const ProofFile& proof);

/// Verifies a transition proof whose checkpoint is already trusted. Throws `malformed` if it does not hold.
[[nodiscard]] Answer check_transition(const ProofFile& proof);

}  // namespace bbg
