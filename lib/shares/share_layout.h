// How a file is cut into squares of shares (the pieces of its erasure code), and how bytes become field
// elements.
#pragma once

#include "bbg/base/bytes.h"
#include "bbg/crypto/goldilocks.h"

namespace bbg {

/// k by k shares of content, extended to 2k by 2k. A share's *place* is its row times 2k plus its column.
/// *Lines* are the 2k rows and then the 2k columns.
struct SquareShape {
  std::size_t k;
  std::size_t elements;      ///< In each share.
  std::size_t content_size;  ///< In the whole square.

  static constexpr std::size_t max_k = 64;
  static constexpr std::size_t max_elements = 512;
  static constexpr std::size_t max_content_size = max_k * max_k * (max_elements - 1) * 8;

  /// The smallest shape that holds `size` bytes. `size` is at most `max_content_size`.
  [[nodiscard]] static SquareShape for_content(std::size_t size);

  [[nodiscard]] std::size_t side() const { return 2 * k; }
  [[nodiscard]] std::size_t shares() const { return side() * side(); }
  [[nodiscard]] std::size_t lines() const { return 2 * side(); }
  /// The fewest lost shares that can prevent recovery.
  [[nodiscard]] std::size_t fatal_loss() const { return (k + 1) * (k + 1); }

  [[nodiscard]] std::size_t share_size() const { return elements * 8; }
  [[nodiscard]] std::size_t content_per_share() const { return share_size() - 8; }
  /// The size in bytes of a share followed by its witness in a line.
  [[nodiscard]] std::size_t record_size() const;

  /// The bytes of content in one of the first k rows. Rows are filled in order, so the last may be empty.
  [[nodiscard]] std::size_t row_size(std::size_t row) const;

  [[nodiscard]] bool is_row(std::size_t line) const { return line < side(); }
  [[nodiscard]] std::size_t place_of(std::size_t line, std::size_t position) const {
    return is_row(line) ? line * side() + position : position * side() + line - side();
  }
  [[nodiscard]] std::size_t line_across(std::size_t line, std::size_t position) const {
    return is_row(line) ? side() + position : position;
  }
  /// "row 3" or "column 0".
  [[nodiscard]] std::string name_of(std::size_t line) const;
};

/// How many squares a file has. All but the last are full, and an empty file has one.
[[nodiscard]] std::uint64_t squares_in(std::uint64_t file_size);
[[nodiscard]] SquareShape shape_of_square(std::uint64_t file_size, std::uint64_t square);

/// Packs 8 bytes into each element but the last, padding with zeros. A word whose high half is all ones may
/// not be below p, so the last element is a mask that is XORed into every high half to avoid that.
void pack_share(ByteView content, std::span<Goldilocks> share);
void unpack_share(std::span<const Goldilocks> share, std::span<std::byte> content);

}  // namespace bbg
