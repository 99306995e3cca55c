// The prover's side of bbg/poly/logup.h.
#pragma once

#include "bbg/poly/logup.h"

namespace bbg {

/// How often each row of the padded table is among `rows`. Throws `invalid_input` if one is not in the table.
[[nodiscard]] LargeVector<Goldilocks> count_lookups(const CommittedTable& table,
                                                    std::span<const TableRow> rows);

/// `multiplicities` are as `count_lookups` gives them for `anywhere`.
void prove_lookups(Transcript& transcript, const CommittedTable& table, const Lookups& lookups,
                   LargeVector<Goldilocks> multiplicities, Security security, unsigned threads = 1);

/// Proves that each table has the same rows as often, in any order.
void prove_same_rows(Transcript& transcript, std::span<const CommittedTable> tables, Security security,
                     unsigned threads = 1);

}  // namespace bbg
