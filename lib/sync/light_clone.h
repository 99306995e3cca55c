// A clone that holds one root and a proof of each claim that it follows. It believes nothing that its source
// sends: a proof is stored only once it has verified, and is verified again whenever it is read.
#pragma once

#include "bbg/proof/proof_file.h"
#include "bbg/proof/verify.h"
#include "bbg/sync/proof_source.h"

namespace bbg {

/// Why what a source sent was not accepted. Nothing if it was; otherwise nothing has changed.
using Refusal = std::optional<std::string>;

class LightClone {
 public:
  /// Makes one in `folder`, which must be missing or empty, with `url` as its origin. A TrustedKey is kept,
  /// for taking later roots.
  [[nodiscard]] static Refusal create(const Path& folder, std::string_view url, ProofSource& source,
                                      const Anchor& anchor);

  /// Damage to its file is an Error of kind `io`.
  explicit LightClone(const Location& location);

  [[nodiscard]] Checkpoint checkpoint() const;
  [[nodiscard]] const std::optional<TrustedKey>& trusted() const { return contents_.trusted; }
  /// Whether the trusted key has signed the present root for its branch.
  [[nodiscard]] bool is_signed() const;
  [[nodiscard]] std::vector<Claim> followed() const;

  /// Works offline. Throws `invalid_input` for a claim that is not followed.
  [[nodiscard]] Proved prove(const Claim& claim) const;

  [[nodiscard]] Refusal follow(ProofSource& source, const Claim& claim);
  /// False if it was not followed.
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
