// What a file's `shares_root` commits to. It is a mountain range of squares; a square is the roots of its
// lines; and a line is a mountain range of its shares' digests. The checks are safe on any bytes.
#pragma once

#include "bbg/shares/memory_mmr.h"
#include "bbg/shares/share_layout.h"
#include "bbg/state/assets/file_commitment.h"

namespace bbg {

/// The root of each line (row or column) of one square.
using LineRoots = std::vector<Digest>;

[[nodiscard]] MemoryMmr tree_of_squares(const HashSuite& suite, std::span<const LineRoots> squares);
[[nodiscard]] MemoryMmr tree_of_line(const HashSuite& suite, std::span<const Digest> shares);

/// The line roots of `square`, or nullopt unless `witness` ties them to the file's `shares_root`.
[[nodiscard]] std::optional<LineRoots> witnessed_roots(const HashSuite& suite, const FileCommitment& file,
                                                       std::uint64_t square, ByteView witness);

/// A share and its witness in a line. It is how shares are stored and sent, so each can be checked alone.
struct ShareRecord {
  std::size_t line;
  std::size_t position;
  ByteView bytes;

  /// The record of the share at `place` in its row.
  [[nodiscard]] static ShareRecord in_row(const SquareShape& shape, std::size_t place, ByteView bytes) {
    return {place / shape.side(), place % shape.side(), bytes};
  }
  /// `in_row` for each record that a ShareSource gave for `places`. The results point into `given`.
  [[nodiscard]] static std::vector<ShareRecord> in_rows(const SquareShape& shape,
                                                        std::span<const std::size_t> places,
                                                        std::span<const Bytes> given);
};

/// For each record, its share's digest if that is the committed one and holds only field elements.
[[nodiscard]] std::vector<std::optional<Digest>> check_records(const HashSuite& suite,
                                                               const SquareShape& shape,
                                                               const LineRoots& roots,
                                                               std::span<const ShareRecord> records);

/// A holder of a file's shares. It is untrusted, and returns empty bytes for what it lacks.
class ShareSource {
 public:
  virtual ~ShareSource() = default;

  /// The most places in one call.
  static constexpr std::size_t max_places = 1024;

  [[nodiscard]] virtual Bytes witness_of(std::uint64_t square) = 0;
  /// One record for each place, in its row.
  [[nodiscard]] virtual std::vector<Bytes> records_at(std::uint64_t square,
                                                      std::span<const std::size_t> places) = 0;
};

}  // namespace bbg
