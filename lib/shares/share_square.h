// One square of shares in memory: made from content, or recovered from the shares that survive.
#pragma once

#include "bbg/shares/reed_solomon.h"
#include "bbg/shares/share_commitment.h"

namespace bbg {

/// k committed shares of a line that do not extend to its committed root.
struct BadLine {
  struct Share {
    std::size_t position;
    bool crosswise;  ///< Whether the witness is in the line that crosses there, or in this one.
    Bytes record;
  };

  std::size_t line;
  std::vector<Share> shares;  ///< By ascending position.
};

/// The shares of one square. Reusing the object for the next square saves allocating up to 64 MiB.
class Square {
 public:
  /// Keeps a reference to `suite`.
  explicit Square(const HashSuite& suite) : suite_(&suite) {}

  /// Erasure-codes `content`, of at most `SquareShape::max_content_size` bytes, and computes the line roots.
  void encode(const SquareShape& shape, ByteView content);
  /// The two steps of `encode`. Between them, `share` can be used to look at or change the shares.
  void extend(const SquareShape& shape, ByteView content);
  void commit();

  /// Starts over with no share known, to recover the square that has `roots`.
  void expect(const SquareShape& shape, LineRoots roots);
  /// Takes those of `records` that are valid, and returns how many those are.
  std::size_t offer(std::span<const ShareRecord> records);
  /// Takes the content of one of the first k rows, if it extends to that row's root.
  void offer_content(std::size_t row, ByteView content);
  /// Decodes and checks every line of which k shares are known, until no more can be. Stops at a line that
  /// was wrongly encoded.
  [[nodiscard]] std::optional<BadLine> solve();

  [[nodiscard]] const SquareShape& shape() const { return shape_; }
  [[nodiscard]] const LineRoots& roots() const { return roots_; }
  [[nodiscard]] bool knows(std::size_t place) const { return digests_[place].has_value(); }
  [[nodiscard]] bool is_complete() const;

  [[nodiscard]] std::span<Goldilocks> share(std::size_t place);
  /// `write_record` appends a share and its witness in its row. It and `content_of` need a complete square.
  void write_record(std::size_t place, ByteWriter& out);
  [[nodiscard]] Bytes content_of(std::size_t row);

 private:
  void reset(const SquareShape& shape);
  [[nodiscard]] Symbols symbols_of(std::size_t line);
  [[nodiscard]] Symbols draft();
  void pack_row(ByteView content, const Symbols& row) const;
  /// The first k positions of the line that are known, or all of them if there are fewer.
  [[nodiscard]] std::vector<std::size_t> basis_of(std::size_t line) const;
  [[nodiscard]] bool decode_draft(std::size_t line, std::span<const std::size_t> basis);
  [[nodiscard]] std::vector<Digest> digests_of_draft(std::size_t line);
  /// The first position at which a known share has another digest.
  [[nodiscard]] std::optional<std::size_t> first_conflict(std::size_t line,
                                                          std::span<const Digest> digests) const;
  void adopt_draft(std::size_t line, std::span<const Digest> digests, MemoryMmr tree);
  [[nodiscard]] BadLine evidence(std::size_t line, std::span<const std::size_t> basis);

  const HashSuite* suite_;
  SquareShape shape_{};
  std::optional<ReedSolomon> code_;
  LineRoots roots_;
  LargeVector<Goldilocks> elements_;
  std::vector<std::optional<Digest>> digests_;   ///< Of the known shares.
  std::vector<std::optional<MemoryMmr>> trees_;  ///< Of the lines that are complete and checked.

  struct Offered {
    std::size_t line;
    Bytes witness;
  };
  std::vector<Offered> offered_;  ///< By place, for shares that came as records.
};

}  // namespace bbg
