// A fraud proof shows anyone who has a repository's root that a file in it was wrongly erasure-coded.
#pragma once

#include "bbg/proof/verify.h"
#include "bbg/shares/share_square.h"

namespace bbg {

struct Fraud {
  std::uint64_t square;
  Bytes square_witness;
  BadLine bad;
};

/// Whether the shares are committed ones that do not extend to their line's root. That is never so for a file
/// that was encoded correctly. Safe on any arguments.
[[nodiscard]] bool shows_fraud(const HashSuite& suite, const FileCommitment& file, const Fraud& fraud);

/// `file_proof` is an ordinary proof of the claim `file P`.
[[nodiscard]] Bytes write_fraud_proof(ByteView file_proof, const Fraud& fraud);

struct FraudVerdict {
  struct Finding {
    Root root;
    Cid file;
    NeuronId publisher;
    std::uint64_t square;
    std::string line;  ///< Such as "row 3".
  };

  std::optional<Finding> finding;  ///< Present only if the proof holds.
  std::string reason;              ///< Otherwise, why not.
};

/// Checks a fraud proof against `anchor`. Reads nothing but its arguments, and is safe on any bytes.
[[nodiscard]] FraudVerdict verify_fraud_proof(const Anchor& anchor, ByteView proof);

}  // namespace bbg
