#include "bbg/poly/ntt.h"
#include "bbg/poly/sumcheck.h"
#include "bbg/poly/whir.h"

namespace bbg {
namespace {

void verify_plain(Transcript& transcript, const Commitment& commitment, std::span<const WeightedSum> sums) {
  LargeVector<Goldilocks> values(std::size_t{1} << commitment.variables);
  transcript.receive(values);
  const CommittedVector vector(transcript.suite(), std::move(values));
  if (vector.commitment().digest != commitment.digest)
    fail(ErrorKind::malformed, "a vector is not the one that was committed");
  for (const WeightedSum& sum : sums) {
    if (sum.weight.sum_against(vector.values()) != sum.value)
      fail(ErrorKind::malformed, "a committed vector does not have the claimed value");
  }
}

/// The claim that the folded vector, as a univariate polynomial, has `value` at a point of the domain. Most
/// claims are these, so they stay in the base field and get no Weight.
struct RowClaim {
  Goldilocks z;
  Cubic value;
};

Cubic univariate_at(std::span<const Cubic> coefficients, Goldilocks z) {
  Cubic value;
  for (std::size_t degree = coefficients.size(); degree-- > 0;) value = value * z + coefficients[degree];
  return value;
}

/// `scale` times the weight 1, z, z^2, ... at `point`.
Cubic scaled_powers_at(Cubic scale, Goldilocks z, std::span<const Cubic> point) {
  const Goldilocks one(1);
  for (std::size_t i = point.size(); i-- > 0; z = z * z) scale = scale * (point[i] * (z - one) + one);
  return scale;
}

class WhirVerifier {
 public:
  WhirVerifier(Transcript& transcript, const Digest& root) : transcript_(transcript), root_(root) {}

  void run(std::vector<WeightedSum> sums, std::span<const WhirRound> rounds) {
    Multilinear last;
    std::vector<RowClaim> rows;
    for (std::size_t i = 0; i < rounds.size(); ++i) {
      merge(std::exchange(sums, {}), std::exchange(rows, {}));
      const Point challenges = fold({folding_factor, rounds[i].fold_grinding});
      const Digest opened = root_;
      if (i + 1 < rounds.size()) {
        sums = receive_commitment(rounds[i + 1]);
      } else {
        last.resize(std::size_t{1} << rounds[i].code.next().variables);
        for (Cubic& value : last) value = transcript_.receive();
      }
      rows = query(opened, rounds[i], i == 0 ? 1 : 3, challenges);
    }
    for (const auto& [z, value] : rows) {
      if (univariate_at(last, z) != value)
        fail(ErrorKind::malformed, "its last vector is not the fold of its codeword");
    }
    const Point challenges = fold({rounds.back().code.next().variables});
    if (sum_ != evaluate_at(std::move(last), challenges) * merged_weight())
      fail(ErrorKind::malformed, "a committed vector does not have the claimed value");
  }

 private:
  /// The claims that joined in one round, with the powers of its challenge in this order.
  struct Merged {
    Cubic challenge;
    std::size_t bound_variables;
    std::vector<WeightedSum> sums;
    std::vector<RowClaim> rows;
  };

  /// The sum so far keeps the power 0, so that no new claim can cancel an error in it.
  void merge(std::vector<WeightedSum> sums, std::vector<RowClaim> rows) {
    const Cubic challenge = transcript_.challenge();
    Cubic scale = Cubic::one();
    for (const WeightedSum& claim : sums) sum_ += claim.value * (scale = scale * challenge);
    for (const RowClaim& claim : rows) sum_ += claim.value * (scale = scale * challenge);
    merged_.push_back({challenge, point_.size(), std::move(sums), std::move(rows)});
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
  std::vector<RowClaim> query(const Digest& root, const WhirRound& round, std::size_t limbs,
                              const Point& challenges) {
    transcript_.grind(round.query_grinding);
    const std::size_t row_bits = round.code.row_bits();
    const std::vector<std::uint64_t> indexes = transcript_.challenge_indexes(round.queries, row_bits);
    const Multilinear mix = Weight::at(challenges).values();
    const std::vector<Goldilocks> cells =
        receive_rows(transcript_, root, row_bits, mix.size() * limbs, indexes);
    const Goldilocks generator = root_of_unity(std::uint64_t{1} << row_bits);
    std::vector<RowClaim> claims;
    const Goldilocks* cell = cells.data();
    for (const std::uint64_t index : indexes) {
      Cubic folded;
      for (const Cubic& share : mix) {
        folded += limbs == 1 ? share * cell[0] : share * Cubic(cell[0], cell[1], cell[2]);
        cell += limbs;
      }
      claims.push_back({power(generator, index), folded});
    }
    return claims;
  }

  /// Each weight is taken at the challenges that were drawn after it joined.
  [[nodiscard]] Cubic merged_weight() const {
    Cubic total;
    for (const auto& [challenge, bound_variables, sums, rows] : merged_) {
      const std::span<const Cubic> point = std::span(point_).subspan(bound_variables);
      Cubic scale = Cubic::one();
      for (const WeightedSum& claim : sums)
        total += claim.weight.value_at(point) * (scale = scale * challenge);
      for (const RowClaim& claim : rows) total += scaled_powers_at(scale = scale * challenge, claim.z, point);
    }
    return total;
  }

  Transcript& transcript_;
  Digest root_;  ///< Of the latest codeword.
  Cubic sum_;
  std::vector<Merged> merged_;
  Point point_;
};

}  // namespace

void verify_sums(Transcript& transcript, const Commitment& commitment, std::span<const WeightedSum> sums,
                 Security security) {
  if (commitment.variables > max_committed_variables)
    fail(ErrorKind::malformed, "a committed vector is too large");
  const std::vector<WhirRound> rounds = whir_rounds(commitment.variables, security);
  agree_on_sums(transcript, commitment, sums, security, rounds);
  if (rounds.empty()) return verify_plain(transcript, commitment, sums);

  CommitmentHead head{commitment.variables, transcript.in().fixed<Digest>()};
  std::vector<WeightedSum> claims;
  for (Weight& sample : head.samples(transcript.suite()))
    claims.push_back({std::move(sample), head.answers.emplace_back(transcript.receive())});
  if (head.commitment(transcript.suite()).digest != commitment.digest)
    fail(ErrorKind::malformed, "a vector is not the one that was committed");
  claims.insert(claims.end(), sums.begin(), sums.end());
  WhirVerifier(transcript, head.root).run(std::move(claims), rounds);
}

}  // namespace bbg
