// LogUp on WHIR commitments: that rows are in a table, and that tables hold the same rows. Both compare sums
// of 1 / (challenge - row). It is not zero-knowledge, and this code has not been audited.
#pragma once

#include "bbg/poly/whir.h"

namespace bbg {

/// Four elements, which is room for a digest.
using TableRow = std::array<Goldilocks, 4>;

inline constexpr std::uint64_t max_table_rows = std::uint64_t{1} << (max_committed_variables - 2);

/// Each word's remainder.
[[nodiscard]] TableRow row_of(const Digest& digest);

struct TableCommitment {
  Digest digest;
  std::uint64_t rows = 0;  ///< Without the padding.

  static auto fields(auto& self) { return std::tie(self.digest, self.rows); }
  bool operator==(const TableCommitment&) const = default;
};

/// Rows end to end in one committed vector, padded with zeros to a power of two.
class CommittedTable {
 public:
  /// Each row is that of a hash. Throws `invalid_input` for more than `max_table_rows`.
  template <class Tag>
  CommittedTable(const HashSuite& suite, const LargeVector<FixedBytes<32, Tag>>& rows, unsigned threads = 1)
      : rows_(rows.size()), vector_(suite, padded(std::as_bytes(std::span(rows))), threads) {}

  [[nodiscard]] TableCommitment commitment() const { return {vector_.commitment().digest, rows_}; }
  [[nodiscard]] const CommittedVector& vector() const { return vector_; }
  /// The padding too.
  [[nodiscard]] std::size_t padded_rows() const { return vector_.values().size() / TableRow().size(); }
  [[nodiscard]] TableRow operator[](std::size_t index) const;

 private:
  [[nodiscard]] static LargeVector<Goldilocks> padded(ByteView hashes);

  std::uint64_t rows_;
  CommittedVector vector_;
};

struct PlacedRow {
  std::uint64_t index = 0;
  TableRow row;
};

/// What is claimed of one table. Rows may repeat.
struct Lookups {
  std::vector<TableRow> anywhere;
  std::vector<PlacedRow> placed;
};

/// Returns only if `lookups` hold, and is safe on any bytes. No row of padding counts as a row.
void verify_lookups(Transcript& transcript, const TableCommitment& table, const Lookups& lookups,
                    Security security);

/// Returns only if each table has the same rows as often, in any order. Safe on any bytes.
void verify_same_rows(Transcript& transcript, std::span<const TableCommitment> tables, Security security);

}  // namespace bbg
