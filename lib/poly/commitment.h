// WHIR commitments to vectors over Goldilocks. This code has not been audited.
//
// Many codewords may lie near a dishonest word. So a commitment also holds the vector's values at points out
// of the domain that the word itself decides, and all its proofs are then about one and the same vector.
#pragma once

#include "bbg/poly/multilinear.h"
#include "bbg/poly/oracle.h"

namespace bbg {

/// The claim that a committed vector, summed against `weight`, gives `value`.
struct WeightedSum {
  Weight weight;
  Cubic value;
};

struct Commitment {
  Digest digest;
  std::size_t variables = 0;
};

/// The fields that a Commitment's digest is the hash of.
struct CommitmentHead {
  std::size_t variables = 0;
  Digest root;  ///< The codeword's Merkle root, or the content hash of a vector that is sent whole.
  std::vector<Cubic> answers;

  /// The out-of-domain points, as weights, at which `answers` are the vector's values.
  [[nodiscard]] std::vector<Weight> samples(const HashSuite& suite) const;
  [[nodiscard]] Commitment commitment(const HashSuite& suite) const;
};

/// A vector with its commitment and all that proving needs. Immutable, so any thread may use it. No result
/// depends on `threads`.
class CommittedVector {
 public:
  /// Throws `invalid_input` unless there are 2^0 to 2^`max_committed_variables` values.
  CommittedVector(const HashSuite& suite, LargeVector<Goldilocks> values, unsigned threads = 1);

  [[nodiscard]] const Commitment& commitment() const { return commitment_; }
  [[nodiscard]] std::span<const Goldilocks> values() const { return values_; }
  [[nodiscard]] const CommitmentHead& head() const { return head_; }
  /// The codeword and its Merkle tree, or null for a vector that is short enough to be sent whole.
  [[nodiscard]] const Oracle* oracle() const { return oracle_ ? &*oracle_ : nullptr; }

 private:
  LargeVector<Goldilocks> values_;
  std::optional<Oracle> oracle_;
  CommitmentHead head_;
  Commitment commitment_;
};

}  // namespace bbg
