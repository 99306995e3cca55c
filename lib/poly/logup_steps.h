// The steps that LogUp's prover and verifier both take, so that they draw the same challenges.
#pragma once

#include "bbg/poly/fraction_sum.h"
#include "bbg/poly/logup.h"

namespace bbg {

inline std::size_t row_bits_of(const TableCommitment& table) {
  if (table.rows > max_table_rows) fail(ErrorKind::malformed, "a table is too large");
  return static_cast<std::size_t>(std::countr_zero(std::bit_ceil(table.rows)));
}

inline void agree_on_table(Transcript& transcript, const TableCommitment& table) {
  transcript.agree(table.digest);
  transcript.agree(std::array{table.rows});
}

inline void agree_on_lookups(Transcript& transcript, const TableCommitment& table, const Lookups& lookups) {
  transcript.agree(as_bytes("bbg lookup v1"));
  agree_on_table(transcript, table);
  transcript.agree(std::as_bytes(std::span(lookups.anywhere)));
  transcript.agree(std::as_bytes(std::span(lookups.placed)));
}

inline void agree_on_tables(Transcript& transcript, std::span<const TableCommitment> tables) {
  transcript.agree(as_bytes("bbg same rows v1"));
  transcript.agree(std::array<std::uint64_t, 1>{tables.size()});
  for (const TableCommitment& table : tables) agree_on_table(transcript, table);
}

/// The challenges that turn a row into a denominator. They are drawn once all tables and rows are fixed.
class Denominators {
 public:
  explicit Denominators(Transcript& transcript)
      : columns_{transcript.challenge(), transcript.challenge()},
        mix_(Weight::at(columns_).values()),
        shift_(transcript.challenge()),
        padding_(transcript.challenge()) {}

  [[nodiscard]] Cubic fingerprint(const TableRow& row) const {
    return mix_[0] * row[0] + mix_[1] * row[1] + mix_[2] * row[2] + mix_[3] * row[3];
  }

  [[nodiscard]] Cubic of(const TableRow& row) const { return shift_ - fingerprint(row); }

  /// A row of padding gets a term that no real row has, whatever its cells and its multiplicity are.
  [[nodiscard]] Cubic of_padding(const TableRow& row) const { return of(row) + padding_; }

  /// The claim that the fingerprints, as a polynomial in the row's index, have `value` at `point`.
  [[nodiscard]] WeightedSum fingerprints_at(Point point, const Cubic& value) const {
    point.insert(point.end(), columns_.begin(), columns_.end());
    return {Weight::at(point), value};
  }

  /// The claim about a committed table of `rows` rows which shows that `fractions` had that table's
  /// denominators.
  [[nodiscard]] WeightedSum claim_behind(const FractionSum& fractions, std::uint64_t rows) const {
    const Cubic is_padding = Cubic::one() - is_below(rows, fractions.point);
    return fingerprints_at(fractions.point, shift_ + padding_ * is_padding - fractions.denominator);
  }

 private:
  Point columns_;
  Multilinear mix_;
  Cubic shift_;
  Cubic padding_;
};

inline std::vector<WeightedSum> claims_of_placed(const Denominators& denominators,
                                                 const TableCommitment& table,
                                                 std::span<const PlacedRow> placed) {
  std::vector<WeightedSum> claims;
  for (const auto& [index, row] : placed)
    claims.push_back(
        denominators.fingerprints_at(corner(index, row_bits_of(table)), denominators.fingerprint(row)));
  return claims;
}

inline WeightedSum claim_of_numerators(const FractionSum& fractions) {
  return {Weight::at(fractions.point), fractions.numerator};
}

}  // namespace bbg
