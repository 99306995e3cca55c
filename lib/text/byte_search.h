// Finds the end of a cell or a string eight bytes at a time.
#pragma once

#include <algorithm>

#include "bbg/base/bytes.h"

namespace bbg {

inline constexpr std::uint64_t each_byte = 0x0101010101010101;

/// Sets the top bit of the first byte of `word` that is below `bound`, and perhaps of later bytes.
[[nodiscard]] inline std::uint64_t bytes_below(std::uint64_t word, std::uint8_t bound) {
  return (word - each_byte * bound) & ~word & each_byte << 7;
}

/// Sets the top bit of the first byte of `word` that equals `wanted`, and perhaps of later bytes.
[[nodiscard]] inline std::uint64_t bytes_equal(std::uint64_t word, char wanted) {
  return bytes_below(word ^ each_byte * static_cast<std::uint8_t>(wanted), 1);
}

/// The offset of the first byte from `at` on that `mark` marks in its word, or else the size of `text`.
template <class Mark>
[[nodiscard]] std::size_t find_byte(std::string_view text, std::size_t at, const Mark& mark) {
  for (; at < text.size(); at += 8) {
    std::uint64_t word = 0;
    if (text.size() - at >= 8) {
      std::memcpy(&word, text.data() + at, 8);
    } else {
      std::memcpy(&word, text.data() + at, text.size() - at);
    }
    if (const std::uint64_t marks = mark(word); marks != 0) {
      return std::min(at + static_cast<std::size_t>(std::countr_zero(marks)) / 8, text.size());
    }
  }
  return text.size();
}

}  // namespace bbg
