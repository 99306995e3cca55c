// WHIR's parameters, computed from the security level in the proven Johnson regime.
// docs/reference/formats/whir.md has the calculation. It is all in integers, so that every machine gets the
// same parameters.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace bbg {

enum class Security : std::uint8_t { bits_100 = 100, bits_128 = 128 };

[[nodiscard]] std::optional<Security> security_of(std::uint64_t bits);
/// Reads "100" or "128". Throws `invalid_input` for anything else.
[[nodiscard]] Security parse_security(std::string_view bits);

/// The variables that each round folds away.
inline constexpr std::size_t folding_factor = 4;
/// A vector of up to this many variables is shorter than its proof would be, so it is sent whole.
inline constexpr std::size_t max_plain_variables = 12;
inline constexpr std::size_t max_committed_variables = 30;

/// The size of a vector (2^`variables` values) and the rate of its Reed-Solomon code.
struct CodeShape {
  std::size_t variables = 0;
  std::size_t rate_bits = 1;  ///< The rate is 2^-rate_bits.

  /// Log2 of the codeword's row count. Each row has one symbol from every part of the vector.
  [[nodiscard]] std::size_t row_bits() const { return variables - folding_factor + rate_bits; }
  /// The shape of the folded vector, on a domain half as large.
  [[nodiscard]] CodeShape next() const {
    return {variables - folding_factor, rate_bits + folding_factor - 1};
  }
};

struct WhirRound {
  CodeShape code;
  std::size_t samples = 0;  ///< How many out-of-domain samples.
  unsigned fold_grinding = 0;
  unsigned query_grinding = 0;
  std::size_t queries = 0;
};

/// The rounds of a proof, one for each codeword. Empty for a vector that is sent whole.
[[nodiscard]] std::vector<WhirRound> whir_rounds(std::size_t variables, Security security);

/// The steps of `whir_rounds`: how many queries, and how many out-of-domain samples, a round needs.
[[nodiscard]] std::size_t query_count(std::size_t rate_bits, Security security);
[[nodiscard]] std::size_t sample_count(const CodeShape& code, Security security);
/// The bits of security of one fold, before grinding, rounded down.
[[nodiscard]] unsigned fold_security_bits(const CodeShape& code);

}  // namespace bbg
