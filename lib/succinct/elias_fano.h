// A sequence of numbers that never descend, in about 3 + log2(gap) bits each, which is searched in place.
// Every 128 numbers have an Elias-Fano code of their own, so it adapts to them and no read is long.
#pragma once

#include "bbg/succinct/checked_pages.h"

namespace bbg {

/// The first place from `first` at which `is_before` is false, or else `end`. Unlike the standard searches,
/// it is defined on disordered data too, and then gives some place in that range.
template <class IsBefore>
[[nodiscard]] std::uint64_t bisect(std::uint64_t first, std::uint64_t end, const IsBefore& is_before) {
  while (first < end) {
    const std::uint64_t middle = first + (end - first) / 2;
    if (is_before(middle)) {
      first = middle + 1;
    } else {
      end = middle;
    }
  }
  return first;
}

/// The reader is safe on any input, and throws `malformed` for words that are not a valid sequence.
class EliasFano {
 public:
  [[nodiscard]] static std::vector<std::uint64_t> write(std::span<const std::uint64_t> numbers);

  /// Opens a sequence of `size` numbers, without reading any yet.
  EliasFano(Words words, std::uint64_t size);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] std::uint64_t at(std::uint64_t place) const;
  [[nodiscard]] std::uint64_t count_below(std::uint64_t bound) const;

  /// Reads the whole sequence, and throws `malformed` unless it is in order.
  void check() const;

 private:
  std::uint64_t size_;
  Words directory_;
  Words codes_;
};

}  // namespace bbg
