// WHIR's parameters, computed from the security level in the proven Johnson regime.
// docs/reference/formats/whir.md has the calculation. It is all in integers, so that every machine reaches
// the same.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace bbg {

enum class Security : std::uint8_t { bits_100 = 100, bits_128 = 128 };

[[nodiscard]] std::optional<Security> security_of(std::uint64_t bits);
/// Throws `invalid_input`.
[[nodiscard]] Security parse_security(std::string_view bits);

/// The variables that each round folds away.
inline constexpr std::size_t folding_factor = 4;
/// A vector of up to this many variables is shorter than its proof would be, so it is sent whole.
inline constexpr std::size_t max_plain_variables = 12;
inline constexpr std::size_t max_committed_variables = 30;

/// A vector and its code.
struct CodeShape {
  std::size_t variables = 0;
  std::size_t rate_bits = 1;  ///< The rate is 2^-rate_bits.

  /// The code has 2^this rows, each with a symbol of every part.
  [[nodiscard]] std::size_t row_bits() const { return variables - folding_factor + rate_bits; }
  /// Of the folded vector, on a domain half as large.
  [[nodiscard]] CodeShape next() const {
    return {variables - folding_factor, rate_bits + folding_factor - 1};
  }
};

struct WhirRound {
  CodeShape code;
  std::size_t samples = 0;  ///< Out of the domain.
  unsigned fold_grinding = 0;
  unsigned query_grinding = 0;
  std::size_t queries = 0;
};

/// One for each codeword. None for a vector that is sent whole.
[[nodiscard]] std::vector<WhirRound> whir_rounds(std::size_t variables, Security security);

/// The parts of that calculation.
[[nodiscard]] std::size_t query_count(std::size_t rate_bits, Security security);
[[nodiscard]] std::size_t sample_count(const CodeShape& code, Security security);
/// Of one fold, before grinding, rounded down.
[[nodiscard]] unsigned fold_security_bits(const CodeShape& code);

}  // namespace bbg
