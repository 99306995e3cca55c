// A clone that holds one root and a proof of each claim that it follows. It believes nothing that its source
// sends: a proof is stored only once it has verified, and is verified again whenever it is read.
#pragma once

#include "bbg/proof/proof_file.h"
#include "bbg/proof/verify.h"
#include "bbg/sync/proof_source.h"

namespace bbg {

/// Why a source's proof or root was refused, or nullopt if it was accepted. A refusal changes nothing.
using Refusal = std::optional<std::string>;

class LightClone {
 public:
  /// Makes a light clone in `folder`, which must be missing or empty, with `url` as its origin. If `anchor`
  /// is a TrustedKey, it is kept for checking later roots.
  [[nodiscard]] static Refusal create(const Path& folder, std::string_view url, ProofSource& source,
                                      const Anchor& anchor);

  /// Opens a light clone. Throws `io` if its file is damaged.
  explicit LightClone(const Location& location);

  [[nodiscard]] Checkpoint checkpoint() const;
  [[nodiscard]] const std::optional<TrustedKey>& trusted() const { return contents_.trusted; }
  /// Whether the trusted key has signed the present root for its branch.
  [[nodiscard]] bool is_signed() const;
  [[nodiscard]] std::vector<Claim> followed() const;

  /// Answers from the stored proof, offline. Throws `invalid_input` for a claim that is not followed.
  [[nodiscard]] Proved prove(const Claim& claim) const;

  [[nodiscard]] Refusal follow(ProofSource& source, const Claim& claim);
  /// Returns false if the claim was not followed.
  bool unfollow(const Claim& claim);

  /// Moves to `root`, or else to the head that the trusted key has signed, if that provably grew from the
  /// present root. Every followed claim moves with it. With `reset`, any root of the same repository will do.
  [[nodiscard]] Refusal pull(ProofSource& source, const std::optional<Root>& root, bool reset = false);

 private:
  struct Contents {
    std::optional<TrustedKey> trusted;
    Root root;
    Bytes head;  ///< A proof under `root`, kept for its checkpoint and its signed head.
    std::vector<Bytes> proofs;

    [[nodiscard]] static Contents load(const Path& file);
    void save(const Path& file) const;
  };

  /// Waits for other writers, and catches up with them.
  [[nodiscard]] File take_turn();
  [[nodiscard]] std::optional<std::size_t> place_of(const Claim& claim) const;

  Path file_;
  Contents contents_;
};

}  // namespace bbg
