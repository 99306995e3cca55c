#include "bbg/poly/commitment.h"

namespace bbg {

std::vector<Weight> CommitmentHead::samples(const HashSuite& suite) const {
  std::vector<Weight> weights;
  if (variables <= max_plain_variables) return weights;
  Transcript transcript = Transcript::of_prover(suite, "bbg whir commitment v1");
  transcript.agree(std::array<std::uint64_t, 1>{variables});
  transcript.agree(root);
  for (std::size_t left = sample_count({variables}, Security::bits_128); left > 0; --left)
    weights.push_back(Weight::powers_of(transcript.challenge(), variables));
  return weights;
}

Commitment CommitmentHead::commitment(const HashSuite& suite) const {
  ByteWriter message;
  message.u8(static_cast<std::uint8_t>(variables));
  message.raw(root);
  message.raw(std::as_bytes(std::span(answers)));
  return {suite.hash(Domain::commitment, message.view()), variables};
}

CommittedVector::CommittedVector(const HashSuite& suite, LargeVector<Goldilocks> values, unsigned threads)
    : values_(std::move(values)), head_{static_cast<std::size_t>(std::countr_zero(values_.size()))} {
  if (!std::has_single_bit(values_.size()) || head_.variables > max_committed_variables)
    fail(ErrorKind::invalid_input, "a committed vector's size is a power of two up to 2^",
         max_committed_variables, ", not ", values_.size());
  if (head_.variables <= max_plain_variables) {
    head_.root = suite.hash(Domain::content, std::as_bytes(std::span(values_)));
  } else {
    const CodeShape code{head_.variables};
    head_.root = oracle_.emplace(suite, encode_rows(values_, code, threads), code.row_bits(), threads).root();
  }
  for (const Weight& sample : head_.samples(suite))
    head_.answers.push_back(sample.sum_against(values_, threads));
  commitment_ = head_.commitment(suite);
}

}  // namespace bbg
