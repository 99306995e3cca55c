#include "bbg/poly/whir_parameters.h"

#include <algorithm>

#include "bbg/base/error.h"
#include "bbg/base/text.h"

namespace bbg {
namespace {

// Logarithms to base 2, in ten-thousandths, each rounded to the safe side.
constexpr std::size_t bit = 10'000;
constexpr std::size_t log_field_size = 192 * bit - 1;
constexpr std::size_t log_slack = 704;  // Of 1.05.
constexpr std::size_t log_ten = 33'220;

constexpr unsigned query_grinding_bits = 20;
/// Once the vector is this short, sending it costs less than another round.
constexpr std::size_t final_variables = 8;

std::size_t target_of(Security security) {
  return static_cast<std::size_t>(security) * bit;
}

std::size_t divide_up(std::size_t amount, std::size_t each) {
  return (amount + each - 1) / each;
}

}  // namespace

std::optional<Security> security_of(std::uint64_t bits) {
  return bits == 100 || bits == 128 ? std::optional(static_cast<Security>(bits)) : std::nullopt;
}

Security parse_security(std::string_view bits) {
  const std::optional<Security> security = security_of(parse_unsigned(bits).value_or(0));
  if (!security) fail(ErrorKind::invalid_input, "the security level is 100 or 128 bits, not ", quote(bits));
  return *security;
}

// A far word passes a query with a chance of at most 1.05 sqrt(rate).
std::size_t query_count(std::size_t rate_bits, Security security) {
  return divide_up(target_of(security) - query_grinding_bits * bit, rate_bits * bit / 2 - log_slack);
}

// At most 10 / rate codewords are that near, and two of them agree at a sample with a chance of
// 2^variables / |F|.
std::size_t sample_count(const CodeShape& code, Security security) {
  const std::size_t log_pairs = 2 * (log_ten + code.rate_bits * bit) - bit;
  return divide_up(target_of(security) + log_pairs, log_field_size - code.variables * bit);
}

// The error is 10^7 d^2 / (rate^3.5 |F|). Rounding the 10 up leaves room for the sumcheck's far smaller one.
unsigned fold_security_bits(const CodeShape& code) {
  const std::size_t log_degree = (code.variables - folding_factor) * bit;
  return static_cast<unsigned>(
      (log_field_size - 7 * log_ten - 2 * log_degree - 7 * code.rate_bits * bit / 2) / bit);
}

std::vector<WhirRound> whir_rounds(std::size_t variables, Security security) {
  std::vector<WhirRound> rounds;
  if (variables <= max_plain_variables) return rounds;
  const auto target = static_cast<unsigned>(security);
  for (CodeShape code{variables}; code.variables > final_variables; code = code.next()) {
    // The first samples are part of the commitment, which has to serve every level.
    rounds.push_back({code, sample_count(code, rounds.empty() ? Security::bits_128 : security),
                      target - std::min(target, fold_security_bits(code)), query_grinding_bits,
                      query_count(code.rate_bits, security)});
  }
  return rounds;
}

}  // namespace bbg
