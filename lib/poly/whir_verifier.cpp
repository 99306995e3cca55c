#include "bbg/poly/ntt.h"
#include "bbg/poly/sumcheck.h"
#include "bbg/poly/whir.h"

namespace bbg {
namespace {

[[noreturn]] void refuse(std::string_view reason) {
  fail(ErrorKind::malformed, reason);
}

void verify_plain(Transcript& transcript, const Commitment& commitment, std::span<const WeightedSum> sums) {
  LargeVector<Goldilocks> values(std::size_t{1} << commitment.variables);
  transcript.receive(values);
  const CommittedVector vector(transcript.suite(), std::move(values));
  if (vector.commitment().digest != commitment.digest) refuse("a vector is not the one that was committed");
  for (const WeightedSum& sum : sums) {
    if (sum.weight.sum_against(vector.values()) != sum.value)
      refuse("a committed vector does not have the claimed value");
  }
}

class WhirVerifier {
 public:
  WhirVerifier(Transcript& transcript, const Digest& root) : transcript_(transcript), root_(root) {}

  void run(std::vector<WeightedSum> claims, std::span<const WhirRound> rounds) {
    Multilinear last;
    for (std::size_t i = 0; i < rounds.size(); ++i) {
      merge(std::exchange(claims, {}));
      const Point challenges = fold({folding_factor, rounds[i].fold_grinding});
      const Digest opened = root_;
      if (i + 1 < rounds.size()) {
        claims = receive_commitment(rounds[i + 1]);
      } else {
        last.resize(std::size_t{1} << rounds[i].code.next().variables);
        for (Cubic& value : last) value = transcript_.receive();
      }
      query(opened, rounds[i], i == 0 ? 1 : 3, challenges, claims);
    }
    for (const WeightedSum& claim : claims) {
      if (claim.weight.sum_against(last) != claim.value)
        refuse("its last vector is not the fold of its codeword");
    }
    const Point challenges = fold({rounds.back().code.next().variables});
    if (sum_ != evaluate_at(std::move(last), challenges) * merged_weight())
      refuse("a committed vector does not have the claimed value");
  }

 private:
  /// The sum so far keeps the power 0, so that no new claim can cancel an error in it.
  void merge(std::vector<WeightedSum> claims) {
    const Cubic challenge = transcript_.challenge();
    Cubic scale = Cubic::one();
    for (WeightedSum& claim : claims) {
      scale = scale * challenge;
      sum_ += claim.value * scale;
      weights_.emplace_back(std::move(claim.weight), scale);
    }
  }

  Point fold(const SumcheckRounds& rounds) {
    Point challenges = reduce_sum(transcript_, sum_, 2, rounds);
    point_.insert(point_.end(), challenges.begin(), challenges.end());
    return challenges;
  }

  std::vector<WeightedSum> receive_commitment(const WhirRound& round) {
    root_ = transcript_.in().fixed<Digest>();
    std::vector<WeightedSum> claims(round.samples);
    for (WeightedSum& claim : claims)
      claim.weight = Weight::powers_of(transcript_.challenge(), round.code.variables);
    for (WeightedSum& claim : claims) claim.value = transcript_.receive();
    return claims;
  }

  /// The code is linear, so a row folds to the value that the folded vector must have at the row's point.
  void query(const Digest& root, const WhirRound& round, std::size_t limbs, const Point& challenges,
             std::vector<WeightedSum>& claims) {
    transcript_.grind(round.query_grinding);
    const std::size_t row_bits = round.code.row_bits();
    const std::vector<std::uint64_t> indexes = transcript_.challenge_indexes(round.queries, row_bits);
    const Multilinear mix = Weight::at(challenges).values();
    const std::vector<Goldilocks> cells =
        receive_rows(transcript_, root, row_bits, mix.size() * limbs, indexes);
    const Goldilocks generator = root_of_unity(std::uint64_t{1} << row_bits);
    const Goldilocks* cell = cells.data();
    for (const std::uint64_t index : indexes) {
      Cubic folded;
      for (const Cubic& share : mix) {
        folded += limbs == 1 ? share * cell[0] : share * Cubic(cell[0], cell[1], cell[2]);
        cell += limbs;
      }
      claims.push_back({Weight::powers_of(power(generator, index), round.code.next().variables), folded});
    }
  }

  /// Each weight is taken at the challenges that were drawn after it joined.
  [[nodiscard]] Cubic merged_weight() const {
    Cubic total;
    for (const auto& [weight, scale] : weights_)
      total += scale * weight.value_at(std::span(point_).last(weight.factors().size()));
    return total;
  }

  Transcript& transcript_;
  Digest root_;  ///< Of the latest codeword.
  Cubic sum_;
  std::vector<std::pair<Weight, Cubic>> weights_;  ///< With their scales.
  Point point_;
};

}  // namespace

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

void verify_sums(Transcript& transcript, const Commitment& commitment, std::span<const WeightedSum> sums,
                 Security security) {
  if (commitment.variables > max_committed_variables) refuse("a committed vector is too large");
  const std::vector<WhirRound> rounds = whir_rounds(commitment.variables, security);
  agree_on_sums(transcript, commitment, sums, security, rounds);
  if (rounds.empty()) return verify_plain(transcript, commitment, sums);

  CommitmentHead head{commitment.variables, transcript.in().fixed<Digest>()};
  std::vector<WeightedSum> claims;
  for (Weight& sample : head.samples(transcript.suite()))
    claims.push_back({std::move(sample), head.answers.emplace_back(transcript.receive())});
  if (head.commitment(transcript.suite()).digest != commitment.digest)
    refuse("a vector is not the one that was committed");
  claims.insert(claims.end(), sums.begin(), sums.end());
  WhirVerifier(transcript, head.root).run(std::move(claims), rounds);
}

}  // namespace bbg
