// A publisher's word that a branch stood at a root. It lets a verifier trust a key instead of a root.
#pragma once

#include "bbg/state/checkpoint.h"

namespace bbg {

struct SignedHead {
  std::string branch;
  PublicKey signer;
  Signature signature;

  [[nodiscard]] static SignedHead sign(const SigningKey& key, std::string branch,
                                       const Checkpoint& checkpoint);

  /// Whether the signature covers this branch with the checkpoint's genesis id, `t` and root.
  [[nodiscard]] bool vouches_for(const Checkpoint& checkpoint) const;
};

}  // namespace bbg
