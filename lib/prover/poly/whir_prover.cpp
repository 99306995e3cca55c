#include "bbg/prover/poly/whir_prover.h"

#include "bbg/poly/ntt.h"
#include "bbg/prover/poly/sumcheck_prover.h"

namespace bbg {
namespace {

class WhirProver {
 public:
  WhirProver(Transcript& transcript, const CommittedVector& committed, unsigned threads)
      : transcript_(transcript),
        threads_(threads),
        tables_{Multilinear(committed.values().begin(), committed.values().end()),
                Multilinear(committed.values().size())},
        oracle_(committed.oracle()) {}

  void run(std::vector<Weight> claims, std::span<const WhirRound> rounds) {
    for (std::size_t i = 0; i < rounds.size(); ++i) {
      merge(claims);
      fold({folding_factor, rounds[i].fold_grinding});
      claims.clear();
      std::optional<Oracle> next;
      if (i + 1 < rounds.size()) {
        next = commit(rounds[i + 1], claims);
      } else {
        for (const Cubic& value : vector()) transcript_.send(value);
      }
      open(rounds[i], claims);
      later_oracle_ = std::move(next);
      oracle_ = later_oracle_ ? &*later_oracle_ : nullptr;
    }
    fold({rounds.back().code.next().variables});
  }

 private:
  Multilinear& vector() { return tables_[0]; }

  void merge(std::span<const Weight> claims) {
    const Cubic challenge = transcript_.challenge();
    Cubic scale = Cubic::one();
    for (const Weight& claim : claims) claim.add_to(tables_[1], scale = scale * challenge, threads_);
  }

  void fold(const SumcheckRounds& rounds) {
    prove_sum<2>(
        transcript_, tables_, [](const std::array<Cubic, 2>& at) { return at[0] * at[1]; }, rounds, threads_);
  }

  Oracle commit(const WhirRound& round, std::vector<Weight>& claims) {
    Oracle oracle(transcript_.suite(), encode_rows(vector(), round.code, threads_), round.code.row_bits(),
                  threads_);
    transcript_.out().raw(oracle.root());
    while (claims.size() < round.samples)
      claims.push_back(Weight::powers_of(transcript_.challenge(), round.code.variables));
    for (const Weight& sample : claims) transcript_.send(sample.sum_against(vector(), threads_));
    return oracle;
  }

  void open(const WhirRound& round, std::vector<Weight>& claims) {
    transcript_.grind(round.query_grinding);
    const std::vector<std::uint64_t> indexes =
        transcript_.challenge_indexes(round.queries, round.code.row_bits());
    oracle_->open(transcript_, indexes);
    const Goldilocks generator = root_of_unity(std::uint64_t{1} << round.code.row_bits());
    for (const std::uint64_t index : indexes)
      claims.push_back(Weight::powers_of(power(generator, index), round.code.next().variables));
  }

  Transcript& transcript_;
  unsigned threads_;
  std::array<Multilinear, 2> tables_;  ///< The vector, and the merged weights.
  const Oracle* oracle_;               ///< The codeword to open next.
  std::optional<Oracle> later_oracle_;
};

}  // namespace

void prove_sums(Transcript& transcript, const CommittedVector& vector, std::span<const WeightedSum> sums,
                Security security, unsigned threads) {
  const std::vector<WhirRound> rounds = whir_rounds(vector.commitment().variables, security);
  agree_on_sums(transcript, vector.commitment(), sums, security, rounds);
  if (rounds.empty()) return transcript.send(vector.values());

  transcript.out().raw(vector.head().root);
  for (const Cubic& answer : vector.head().answers) transcript.send(answer);
  std::vector<Weight> claims = vector.head().samples(transcript.suite());
  for (const WeightedSum& sum : sums) claims.push_back(sum.weight);
  WhirProver(transcript, vector, threads).run(std::move(claims), rounds);
}

}  // namespace bbg
