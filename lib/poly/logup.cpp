#include "bbg/poly/logup.h"

#include "bbg/poly/logup_steps.h"

namespace bbg {
namespace {

constexpr std::size_t column_bits = 2;

Commitment vector_of(const TableCommitment& table) {
  return {table.digest, row_bits_of(table) + column_bits};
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
