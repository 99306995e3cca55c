#include "bbg/proof/verify.h"

#include "bbg/base/text.h"
#include "bbg/proof/claims/question.h"
#include "bbg/proof/transition_proof.h"
#include "bbg/proof/witnessed_state.h"
#include "bbg/state/tag_name.h"

namespace bbg {
namespace {

void check_anchor(const Root& root, const ProofFile& proof) {
  if (proof.checkpoint.root() != root) refuse_proof("it was made under another root");
}

std::string branch_or_tag(std::string_view name) {
  return names_tag(name) ? "tag " + quote(tag_in(name)) : "branch " + quote(name);
}

void check_anchor(const TrustedKey& trusted, const ProofFile& proof) {
  if (!proof.head) refuse_proof("it has no signed head, so only a root can verify it");
  if (proof.head->signer != trusted.key) refuse_proof("its head is signed by another key");
  if (proof.checkpoint.genesis() != trusted.repository) refuse_proof("it is for another repository");
  if (const std::string& signed_name = proof.head->branch; signed_name != trusted.branch) {
    if (names_tag(signed_name) || names_tag(trusted.branch))
      refuse_proof("it is signed for ", branch_or_tag(signed_name), ", not for ",
                   branch_or_tag(trusted.branch));
    refuse_proof("it is for another branch than ", quote(trusted.branch));
  }
  if (proof.checkpoint.t() < trusted.min_t) refuse_proof("it is older than t ", trusted.min_t);
}

bool answers(const ProofFile& proof, const Claim& wanted) {
  if (wanted.is_transition() && proof.claim.is_transition())
    return names_commit_of(wanted.argument(0), proof);
  return wanted.asks_same_as(proof.claim, proof.checkpoint.suite());
}

Answer answer_again(const ProofFile& proof, const ClaimOptions& options) {
  WitnessedState state(proof, proof.checkpoint);
  Answer answer = evaluate({proof.claim, proof.checkpoint, state, state, proof.hint, options,
                            [&](Tree tree, Edits& edits) { return state.root_after(tree, edits); }});
  state.expect_fully_used();
  return answer;
}

Answer check(const Anchor& anchor, const Claim* wanted, ByteView bytes, const ClaimOptions& options) {
  const ProofFile proof = ProofFile::decode(bytes);
  std::visit([&](const auto& trusted) { check_anchor(trusted, proof); }, anchor);
  if (proof.head && !proof.head->vouches_for(proof.checkpoint))
    refuse_proof("its head's signature is not valid");
  if (wanted != nullptr && !answers(proof, *wanted))
    refuse_proof("it is for another claim than ", quote(wanted->text()));
  Answer answer = proof.claim.is_transition() ? check_transition(proof) : answer_again(proof, options);
  if (wanted != nullptr) answer.claim = wanted->text();
  return answer;
}

Verdict judge(const Anchor& anchor, const Claim* wanted, ByteView proof, const ClaimOptions& options) {
  std::ignore = preferred_instruction_set();  // A bad choice of kernel is no fault of the proof.
  try {
    return {check(anchor, wanted, proof, options), {}};
  } catch (const Error& error) {
    // A proof may bring its own query, so a fault in that is the proof's.
    if (error.kind() != ErrorKind::malformed && !error.blames_request()) throw;
    return {std::nullopt, error.what()};
  }
}

}  // namespace

Verdict verify(const Anchor& anchor, const Claim& claim, ByteView proof, const ClaimOptions& options) {
  return judge(anchor, &claim, proof, options);
}

Verdict verify_any_claim(const Anchor& anchor, ByteView proof, const ClaimOptions& options) {
  return judge(anchor, nullptr, proof, options);
}

}  // namespace bbg
