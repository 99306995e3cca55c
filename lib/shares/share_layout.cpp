#include "bbg/shares/share_layout.h"

#include <algorithm>
#include <bitset>

#include "bbg/base/concat.h"

namespace bbg {
namespace {

std::uint64_t divided_up(std::uint64_t amount, std::uint64_t unit) {
  return (amount + unit - 1) / unit;
}

}  // namespace

SquareShape SquareShape::for_content(std::size_t size) {
  const std::size_t words = std::max<std::size_t>(1, divided_up(size, 8));
  std::size_t k = 1;
  while (k * k * (max_elements - 1) < words) k *= 2;
  return {k, divided_up(words, k * k) + 1, size};
}

std::size_t SquareShape::record_size() const {
  // The leaf and the 7 leading bytes of its key; and at each level, a fork and a hidden node.
  constexpr std::size_t leaf_size = 34 + 7;
  constexpr std::size_t level_size = 3 + 33;
  return share_size() + leaf_size + level_size * static_cast<std::size_t>(std::countr_zero(side()));
}

std::size_t SquareShape::row_size(std::size_t row) const {
  const std::size_t full = k * content_per_share();
  return std::min(full, content_size - std::min(content_size, row * full));
}

std::string SquareShape::name_of(std::size_t line) const {
  return concat(is_row(line) ? "row " : "column ", line % side());
}

std::uint64_t squares_in(std::uint64_t file_size) {
  return std::max<std::uint64_t>(1, divided_up(file_size, SquareShape::max_content_size));
}

SquareShape shape_of_square(std::uint64_t file_size, std::uint64_t square) {
  constexpr std::uint64_t full = SquareShape::max_content_size;
  return SquareShape::for_content(std::min(full, file_size - square * full));
}

void pack_share(ByteView content, std::span<Goldilocks> share) {
  std::array<std::uint64_t, SquareShape::max_elements> storage{};
  const std::span words = std::span(storage).first(share.size() - 1);
  std::ranges::copy(content, std::as_writable_bytes(words).begin());
  // Each word rules out one mask, so one of the first `max_elements` is free.
  std::bitset<SquareShape::max_elements> ruled_out;
  for (const std::uint64_t word : words) {
    if (~word >> 32 < ruled_out.size()) ruled_out.set(~word >> 32);
  }
  std::uint64_t mask = 0;
  while (ruled_out.test(mask)) ++mask;
  for (std::size_t i = 0; i < words.size(); ++i) share[i] = Goldilocks(words[i] ^ mask << 32);
  share.back() = Goldilocks(mask);
}

void unpack_share(std::span<const Goldilocks> share, std::span<std::byte> content) {
  std::array<std::uint64_t, SquareShape::max_elements> words{};
  for (std::size_t i = 0; i + 1 < share.size(); ++i) words[i] = share[i].value() ^ share.back().value() << 32;
  std::ranges::copy(std::as_bytes(std::span(words)).first(content.size()), content.begin());
}

}  // namespace bbg
