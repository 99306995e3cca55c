// LogUp on WHIR commitments: that rows are in a table, and that tables hold the same rows. Both compare sums
// of 1 / (challenge - row). It is not zero-knowledge, and this code has not been audited.
#pragma once

#include "bbg/poly/whir.h"

namespace bbg {

/// A row of a table: four field elements, which is room for a digest.
using TableRow = std::array<Goldilocks, 4>;

inline constexpr std::uint64_t max_table_rows = std::uint64_t{1} << (max_committed_variables - 2);

/// A digest as a row: each of its 64-bit words modulo the field's prime.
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
  /// Commits to `row_of` each hash in `rows`. Throws `invalid_input` for more than `max_table_rows`.
  template <class Tag>
  CommittedTable(const HashSuite& suite, const LargeVector<FixedBytes<32, Tag>>& rows, unsigned threads = 1)
      : rows_(rows.size()), vector_(suite, padded(std::as_bytes(std::span(rows))), threads) {}

  [[nodiscard]] TableCommitment commitment() const { return {vector_.commitment().digest, rows_}; }
  [[nodiscard]] const CommittedVector& vector() const { return vector_; }
  /// The number of rows, padding included.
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

/// Rows that are claimed to be in one table, at any index or at a given one. Rows may repeat.
struct Lookups {
  std::vector<TableRow> anywhere;
  std::vector<PlacedRow> placed;
};

/// Throws `malformed` unless the proof shows that `lookups` hold. Safe on untrusted bytes. Padding never
/// matches a lookup.
void verify_lookups(Transcript& transcript, const TableCommitment& table, const Lookups& lookups,
                    Security security);

/// Throws `malformed` unless the proof shows that the tables are permutations of one another. Safe on
/// untrusted bytes.
void verify_same_rows(Transcript& transcript, std::span<const TableCommitment> tables, Security security);

}  // namespace bbg
