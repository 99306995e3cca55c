// An interleaved Reed-Solomon codeword under a Merkle tree, whose rows can be opened many at once.
#pragma once

#include "bbg/poly/transcript.h"
#include "bbg/poly/whir_parameters.h"

namespace bbg {

/// Cuts `vector` into 16 parts, reads each as the coefficients of a polynomial, and gives a row of their
/// values at each power of the root of unity of order 2^`row_bits`.
[[nodiscard]] LargeVector<Goldilocks> encode_rows(std::span<const Goldilocks> vector, const CodeShape& code,
                                                  unsigned threads);
/// `encode_rows` for the extension field, with three words for each value.
[[nodiscard]] LargeVector<Goldilocks> encode_rows(std::span<const Cubic> vector, const CodeShape& code,
                                                  unsigned threads);

class Oracle {
 public:
  /// `cells` are 2^`row_bits` rows of one width.
  Oracle(const HashSuite& suite, LargeVector<Goldilocks> cells, std::size_t row_bits, unsigned threads);

  [[nodiscard]] const Digest& root() const { return nodes_[1]; }

  /// Sends the rows at `indexes`, and then each hash that their Merkle paths need, once. `indexes` must be
  /// ascending and distinct.
  void open(Transcript& transcript, std::span<const std::uint64_t> indexes) const;

 private:
  LargeVector<Goldilocks> cells_;
  std::size_t rows_;
  LargeVector<Digest> nodes_;  ///< The children of node i are 2i and 2i + 1.
};

/// The rows that `Oracle::open` sent, end to end. Throws `malformed` unless they are under `root`.
[[nodiscard]] std::vector<Goldilocks> receive_rows(Transcript& transcript, const Digest& root,
                                                   std::size_t row_bits, std::size_t width,
                                                   std::span<const std::uint64_t> indexes);

}  // namespace bbg
