// Checks proofs. These functions read nothing but their arguments, and are safe on any bytes.
#pragma once

#include "bbg/proof/answer.h"
#include "bbg/proof/claim.h"
#include "bbg/proof/claim_options.h"

namespace bbg {

/// Accept whichever root this key has signed for this branch of this repository.
struct TrustedKey {
  PublicKey key;
  GenesisId repository;
  std::string branch = "main";  ///< Or "tag:v1" for the tag "v1".
  std::uint64_t min_t = 0;      ///< A signature never expires; this refuses old ones.
};

/// What the verifier trusts beforehand: a root, or a key that signs roots.
using Anchor = std::variant<Root, TrustedKey>;

struct Verdict {
  std::optional<Answer> answer;  ///< Present only if the proof holds.
  std::string reason;            ///< Otherwise, why not.

  explicit operator bool() const { return answer.has_value(); }
};

/// Checks that `proof` answers `claim` completely under `anchor`. A claim with weights also accepts a
/// proof without them; the answer's columns show which it was. A claim that takes more than its limits is
/// refused.
[[nodiscard]] Verdict verify(const Anchor& anchor, const Claim& claim, ByteView proof,
                             const ClaimOptions& options = {});

/// Lets the proof choose the question. The caller has to look at the answer's `claim`.
[[nodiscard]] Verdict verify_any_claim(const Anchor& anchor, ByteView proof,
                                       const ClaimOptions& options = {});

}  // namespace bbg
