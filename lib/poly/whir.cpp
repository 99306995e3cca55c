// What the prover and the verifier share.
#include "bbg/poly/whir.h"

namespace bbg {

void agree_on_sums(Transcript& transcript, const Commitment& commitment, std::span<const WeightedSum> sums,
                   Security security, std::span<const WhirRound> rounds) {
  transcript.agree(as_bytes("bbg whir v1"));
  transcript.agree(std::array<std::uint64_t, 5>{static_cast<std::uint64_t>(security), commitment.variables,
                                                folding_factor, rounds.size(), sums.size()});
  for (const auto& [code, samples, fold_grinding, query_grinding, queries] : rounds)
    transcript.agree(
        std::array<std::uint64_t, 5>{code.rate_bits, samples, fold_grinding, query_grinding, queries});
  transcript.agree(commitment.digest);
  for (const auto& [weight, value] : sums) {
    if (weight.factors().size() != commitment.variables)
      fail(ErrorKind::invalid_input, "a weight has another number of variables than its vector");
    transcript.agree(std::as_bytes(weight.factors()));
    transcript.agree(value);
  }
}

}  // namespace bbg
