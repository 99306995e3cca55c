// The parts of a proof, and their bytes. Nothing in a ProofFile is verified.
#pragma once

#include "bbg/proof/claim.h"
#include "bbg/state/signed_head.h"

namespace bbg {

/// A proof has the lowest version that can hold it, so that older verifiers check all that they can.
inline constexpr std::uint8_t proof_version = 1;
/// The version of a proof of `transition` whose commit has long strings, or rules 2.
inline constexpr std::uint8_t proof_version_with_commit_strings = 2;

inline constexpr std::uint64_t max_proof_size = std::uint64_t{1} << 30;

/// A decoded proof. Its views point into the bytes that it was decoded from.
struct ProofFile {
  Claim claim;
  Checkpoint checkpoint;
  std::optional<SignedHead> head;
  ByteView hint;
  std::map<Tree, ByteView> witnesses;  ///< For each tree that was read and is not empty.
  std::vector<ByteView> texts;         ///< In order of cid, without those that the claim spells out.
  std::vector<ByteView> strings;       ///< The long strings of facts, in order of handle.

  [[nodiscard]] std::uint8_t version() const;

  /// Safe on any bytes. Throws `malformed`.
  [[nodiscard]] static ProofFile decode(ByteView bytes);
  [[nodiscard]] Bytes encode() const;
};

/// The texts that a proof of `claim` need not repeat, by cid. They point into `claim`.
[[nodiscard]] std::map<Cid, std::string_view> texts_in(const Claim& claim, const HashSuite& suite);

}  // namespace bbg
