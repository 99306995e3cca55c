// How a trie reads its keys. A key is stored once, as consecutive segments, and each trie visits those
// segments in an order of its own. A *depth* counts bytes in that order.
#pragma once

#include <algorithm>
#include <initializer_list>

#include "bbg/base/bytes.h"
#include "bbg/base/error.h"

namespace bbg {

class KeyLayout {
 public:
  static constexpr std::size_t longest_key = 128;

  /// A part of the stored key.
  struct Segment {
    std::size_t offset;
    std::size_t size;
  };

  /// The segments in the trie's order. Throws `invalid_input` unless they cover a key exactly once.
  constexpr KeyLayout(std::initializer_list<Segment> segments) {
    std::array<bool, longest_key> covered{};
    for (const auto [offset, size] : segments) {
      const std::size_t end = size_ + size;
      for (std::size_t at = offset; at - offset < size; ++at) {
        if (at >= longest_key || covered[at])
          fail(ErrorKind::invalid_input, "key segments overlap or are too long");
        covered[at] = true;
        offsets_[size_] = static_cast<std::uint8_t>(at);
        segment_ends_[size_++] = static_cast<std::uint8_t>(end);
      }
    }
    if (size_ == 0 || std::find(covered.begin(), covered.end(), false) != covered.begin() + size_) {
      fail(ErrorKind::invalid_input, "key segments leave a gap");
    }
  }

  [[nodiscard]] constexpr std::size_t key_size() const { return size_; }
  /// Where in the stored key the byte at `depth` is.
  [[nodiscard]] std::size_t offset(std::size_t depth) const { return offsets_[depth]; }
  /// The depth after the segment that holds `depth`.
  [[nodiscard]] std::size_t segment_end(std::size_t depth) const { return segment_ends_[depth]; }

  [[nodiscard]] std::uint8_t byte_at(const std::byte* key, std::size_t depth) const {
    return static_cast<std::uint8_t>(key[offset(depth)]);
  }

  /// The first depth from `depth` at which two stored keys differ, or `end` if there is none before it.
  [[nodiscard]] std::size_t first_difference(const std::byte* a, const std::byte* b, std::size_t depth,
                                             std::size_t end) const {
    while (depth < end) {
      const std::size_t stop = std::min(segment_end(depth), end);
      depth += shared_bits(a + offset(depth), b + offset(depth), stop - depth) / 8;
      if (depth < stop) break;
    }
    return depth;
  }

  bool operator==(const KeyLayout&) const = default;

 private:
  std::size_t size_ = 0;
  std::array<std::uint8_t, longest_key> offsets_{};
  std::array<std::uint8_t, longest_key> segment_ends_{};
};

}  // namespace bbg
