#include "bbg/poly/logup.h"

#include <map>

#include "bbg/base/parallel.h"
#include "bbg/poly/fraction_sum.h"

namespace bbg {
namespace {

constexpr std::size_t column_bits = 2;

std::size_t row_bits_of(const TableCommitment& table) {
  if (table.rows > max_table_rows) fail(ErrorKind::malformed, "a table is too large");
  return static_cast<std::size_t>(std::countr_zero(std::bit_ceil(table.rows)));
}

Commitment vector_of(const TableCommitment& table) {
  return {table.digest, row_bits_of(table) + column_bits};
}

void agree_on_table(Transcript& transcript, const TableCommitment& table) {
  transcript.agree(table.digest);
  transcript.agree(std::array{table.rows});
}

void agree_on_lookups(Transcript& transcript, const TableCommitment& table, const Lookups& lookups) {
  transcript.agree(as_bytes("bbg lookup v1"));
  agree_on_table(transcript, table);
  transcript.agree(std::as_bytes(std::span(lookups.anywhere)));
  transcript.agree(std::as_bytes(std::span(lookups.placed)));
}

void agree_on_tables(Transcript& transcript, std::span<const TableCommitment> tables) {
  transcript.agree(as_bytes("bbg same rows v1"));
  transcript.agree(std::array{tables.size()});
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
  [[nodiscard]] Multilinear of(const CommittedTable& table, unsigned threads) const {
    Multilinear all(table.padded_rows());
    run_ranges(threads, all.size(), 1 << 13,
               [&, rows = table.commitment().rows](std::size_t first, std::size_t end) {
                 for (std::size_t i = first; i < end; ++i)
                   all[i] = i < rows ? of(table[i]) : of(table[i]) + padding_;
               });
    return all;
  }

  /// That the fingerprints, as a polynomial in the row's index, have `value` at `point`.
  [[nodiscard]] WeightedSum fingerprints_at(Point point, const Cubic& value) const {
    point.insert(point.end(), columns_.begin(), columns_.end());
    return {Weight::at(point), value};
  }

  /// What a table of `rows` must have for these to be its denominators.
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

std::vector<WeightedSum> claims_of_placed(const Denominators& denominators, const TableCommitment& table,
                                          std::span<const PlacedRow> placed) {
  std::vector<WeightedSum> claims;
  for (const auto& [index, row] : placed)
    claims.push_back(
        denominators.fingerprints_at(corner(index, row_bits_of(table)), denominators.fingerprint(row)));
  return claims;
}

WeightedSum claim_of_numerators(const FractionSum& fractions) {
  return {Weight::at(fractions.point), fractions.numerator};
}

}  // namespace

TableRow row_of(const Digest& digest) {
  const auto words = std::bit_cast<std::array<std::uint64_t, 4>>(digest);
  return {Goldilocks(words[0]), Goldilocks(words[1]), Goldilocks(words[2]), Goldilocks(words[3])};
}

LargeVector<Goldilocks> CommittedTable::padded(ByteView hashes) {
  const std::size_t rows = hashes.size() / Digest::size();
  if (rows > max_table_rows) fail(ErrorKind::invalid_input, "a table has at most ", max_table_rows, " rows");
  LargeVector<Goldilocks> values(std::bit_ceil(rows) << column_bits);
  for (std::size_t i = 0; i < rows; ++i)
    std::ranges::copy(row_of(Digest::load(&hashes[i * Digest::size()])), &values[i << column_bits]);
  return values;
}

TableRow CommittedTable::operator[](std::size_t index) const {
  const std::span<const Goldilocks> cells = vector_.values().subspan(index << column_bits);
  return {cells[0], cells[1], cells[2], cells[3]};
}

LargeVector<Goldilocks> count_lookups(const CommittedTable& table, std::span<const TableRow> rows) {
  using Words = std::array<std::uint64_t, 4>;
  std::map<Words, std::uint64_t> unfound;
  for (const TableRow& row : rows) ++unfound[std::bit_cast<Words>(row)];
  LargeVector<Goldilocks> counts(table.padded_rows());
  for (std::size_t i = 0; i < table.commitment().rows && !unfound.empty(); ++i) {
    if (const auto found = unfound.extract(std::bit_cast<Words>(table[i])))
      counts[i] = Goldilocks(found.mapped());
  }
  if (!unfound.empty()) fail(ErrorKind::invalid_input, "a row that is looked up is not in the table");
  return counts;
}

void prove_lookups(Transcript& transcript, const CommittedTable& table, const Lookups& lookups,
                   LargeVector<Goldilocks> multiplicities, Security security, unsigned threads) {
  agree_on_lookups(transcript, table.commitment(), lookups);
  std::optional<CommittedVector> counts;
  if (!lookups.anywhere.empty())
    transcript.out().raw(
        counts.emplace(transcript.suite(), std::move(multiplicities), threads).commitment().digest);
  const Denominators denominators(transcript);
  std::vector<WeightedSum> claims = claims_of_placed(denominators, table.commitment(), lookups.placed);
  if (counts) {
    const FractionSum fractions =
        prove_fraction_sum(transcript, {counts->values().begin(), counts->values().end()},
                           denominators.of(table, threads), threads);
    prove_sums(transcript, *counts, std::array{claim_of_numerators(fractions)}, security, threads);
    claims.push_back(denominators.claim_behind(fractions, table.commitment().rows));
    counts.reset();
  }
  prove_sums(transcript, table.vector(), claims, security, threads);
}

void verify_lookups(Transcript& transcript, const TableCommitment& table, const Lookups& lookups,
                    Security security) {
  if (std::ranges::any_of(lookups.placed, [&](const PlacedRow& each) { return each.index >= table.rows; }))
    fail(ErrorKind::malformed, "a row is placed past the end of its table");
  agree_on_lookups(transcript, table, lookups);
  std::optional<Commitment> counts;
  if (!lookups.anywhere.empty()) counts = {transcript.in().fixed<Digest>(), row_bits_of(table)};
  const Denominators denominators(transcript);
  std::vector<WeightedSum> claims = claims_of_placed(denominators, table, lookups.placed);
  if (counts) {
    const FractionSum fractions = reduce_fraction_sum(transcript, counts->variables);
    Cubic wanted;
    for (const TableRow& row : lookups.anywhere) wanted += denominators.of(row).inverse();
    if (fractions.sum != wanted) fail(ErrorKind::malformed, "a row that is looked up is not in its table");
    verify_sums(transcript, *counts, std::array{claim_of_numerators(fractions)}, security);
    claims.push_back(denominators.claim_behind(fractions, table.rows));
  }
  verify_sums(transcript, vector_of(table), claims, security);
}

void prove_same_rows(Transcript& transcript, std::span<const CommittedTable> tables, Security security,
                     unsigned threads) {
  std::vector<TableCommitment> commitments;
  std::ranges::transform(tables, std::back_inserter(commitments), &CommittedTable::commitment);
  agree_on_tables(transcript, commitments);
  const Denominators denominators(transcript);
  for (const CommittedTable& table : tables) {
    const std::uint64_t rows = table.commitment().rows;
    Multilinear ones(table.padded_rows());
    std::fill_n(ones.begin(), rows, Cubic::one());
    const FractionSum fractions =
        prove_fraction_sum(transcript, std::move(ones), denominators.of(table, threads), threads);
    prove_sums(transcript, table.vector(), std::array{denominators.claim_behind(fractions, rows)}, security,
               threads);
  }
}

void verify_same_rows(Transcript& transcript, std::span<const TableCommitment> tables, Security security) {
  agree_on_tables(transcript, tables);
  const Denominators denominators(transcript);
  std::optional<Cubic> sum;
  for (const TableCommitment& table : tables) {
    const FractionSum fractions = reduce_fraction_sum(transcript, row_bits_of(table));
    if (fractions.numerator != is_below(table.rows, fractions.point))
      fail(ErrorKind::malformed, "a row of a table does not count once");
    if (std::exchange(sum, fractions.sum).value_or(fractions.sum) != fractions.sum)
      fail(ErrorKind::malformed, "the tables do not hold the same rows");
    verify_sums(transcript, vector_of(table), std::array{denominators.claim_behind(fractions, table.rows)},
                security);
  }
}

}  // namespace bbg
