// A systematic Reed-Solomon code of rate 1/2: any k of a codeword's 2k symbols give the others.
#pragma once

#include "bbg/poly/ntt.h"

namespace bbg {

/// A codeword holds the values of polynomials of degree below k. With w as `root_of_unity(2k)`, data symbol
/// i is at w^(2i), and parity symbol k + i is at w^(2i + 1). Immutable, so any thread may use it. A codeword
/// of another length than 2k is `invalid_input`.
class ReedSolomon {
 public:
  /// `k` is a power of two.
  explicit ReedSolomon(std::size_t k, InstructionSet set = preferred_instruction_set());

  /// Computes the second half from the first.
  void extend(const Symbols& codeword) const;

  /// Computes the symbols that are not `known`; or returns false, changing nothing, if fewer than k are. It
  /// corrects no errors: what is known must be part of a codeword, as any k symbols are. Besides two
  /// transforms, it takes 2k multiplications for each lost symbol.
  [[nodiscard]] bool recover(const Symbols& codeword, const std::vector<bool>& known) const;

 private:
  void check_length(std::size_t length) const;
  [[nodiscard]] std::size_t exponent_of(std::size_t symbol) const;

  Ntt half_;
  Ntt whole_;
  std::vector<Goldilocks> shifts_;   ///< w^degree, for each of k coefficients.
  std::vector<Goldilocks> degrees_;  ///< The degree of each of the 2k coefficients.
};

}  // namespace bbg
