#include "bbg/prover/poly/logup_prover.h"

#include <algorithm>
#include <map>

#include "bbg/base/parallel.h"
#include "bbg/poly/logup_steps.h"
#include "bbg/prover/poly/fraction_sum_prover.h"
#include "bbg/prover/poly/whir_prover.h"

namespace bbg {
namespace {

Multilinear denominators_of(const CommittedTable& table, const Denominators& denominators, unsigned threads) {
  Multilinear all(table.padded_rows());
  const std::uint64_t rows = table.commitment().rows;
  run_ranges(threads, all.size(), 1 << 13, [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i)
      all[i] = i < rows ? denominators.of(table[i]) : denominators.of_padding(table[i]);
  });
  return all;
}

}  // namespace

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
                           denominators_of(table, denominators, threads), threads);
    prove_sums(transcript, *counts, std::array{claim_of_numerators(fractions)}, security, threads);
    claims.push_back(denominators.claim_behind(fractions, table.commitment().rows));
    counts.reset();
  }
  prove_sums(transcript, table.vector(), claims, security, threads);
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
    const FractionSum fractions = prove_fraction_sum(transcript, std::move(ones),
                                                     denominators_of(table, denominators, threads), threads);
    prove_sums(transcript, table.vector(), std::array{denominators.claim_behind(fractions, rows)}, security,
               threads);
  }
}

}  // namespace bbg
