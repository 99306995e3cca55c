// The Fiat-Shamir transcript, for prover and verifier alike. It owns the proof: a message can be written or
// read only here, so no challenge can be drawn that does not depend on all that came before.
#pragma once

#include "bbg/base/codec.h"
#include "bbg/crypto/hash_suite.h"
#include "bbg/poly/cubic.h"

namespace bbg {

/// Not thread-safe. Whatever a verifier refuses is an Error of kind `malformed`.
class Transcript {
 public:
  /// `protocol` is a name that separates these challenges from those of any other protocol.
  [[nodiscard]] static Transcript of_prover(const HashSuite& suite, std::string_view protocol);
  /// Keeps a view of `proof`.
  [[nodiscard]] static Transcript of_verifier(const HashSuite& suite, std::string_view protocol,
                                              ByteView proof);

  [[nodiscard]] const HashSuite& suite() const { return *suite_; }

  /// Takes in what both sides know: parameters and claims. It is not part of the proof.
  void agree(ByteView bytes) { agreed_.sized(bytes); }
  void agree(std::span<const std::uint64_t> numbers) { agree(std::as_bytes(numbers)); }
  void agree(const Cubic& element) { agree(std::as_bytes(std::span(element.limbs))); }

  /// The proof so far, for the prover to append to.
  [[nodiscard]] ByteWriter& out() { return sent_; }
  void send(std::span<const Goldilocks> elements) { sent_.raw(std::as_bytes(elements)); }
  void send(const Cubic& element) { send(element.limbs); }
  /// All that was sent.
  [[nodiscard]] Bytes proof() const { return sent_.copy(); }

  /// The rest of the proof, for the verifier to read.
  [[nodiscard]] ByteReader& in() { return unread_; }
  void receive(std::span<Goldilocks> elements);
  [[nodiscard]] Cubic receive();

  [[nodiscard]] Cubic challenge();
  /// Draws `count` uniform numbers of `bits` bits (at most 32), and returns them sorted, without duplicates.
  [[nodiscard]] std::vector<std::uint64_t> challenge_indexes(std::size_t count, std::size_t bits);

  /// Makes each try at the next challenge cost 2^`bits` hashes. The prover finds and sends a nonce, and the
  /// verifier checks it. With 0 bits no nonce is sent.
  void grind(unsigned bits);

 private:
  Transcript(const HashSuite& suite, std::string_view protocol, std::optional<ByteView> proof);

  void absorb_pending();
  [[nodiscard]] Goldilocks draw();

  const HashSuite* suite_;
  Digest state_;
  ByteWriter agreed_;  ///< What `agree` took in since the last challenge.
  ByteWriter sent_;
  std::optional<ByteView> received_;  ///< All of a verifier's proof.
  ByteReader unread_;
  std::size_t absorbed_ = 0;  ///< How many bytes of the proof `state_` depends on.
  std::uint64_t drawn_ = 0;   ///< Words drawn since `state_` last changed.
  Digest block_;
};

}  // namespace bbg
