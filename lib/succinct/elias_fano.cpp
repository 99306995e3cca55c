#include "bbg/succinct/elias_fano.h"

#include <algorithm>

namespace bbg {
namespace {

constexpr std::uint64_t group_size = 128;
/// A group has a one for each number, and fewer than twice as many zeros.
constexpr std::uint64_t max_high_bits = 3 * group_size;
/// In the directory, a group's offset is above the width of its low parts.
constexpr unsigned width_bits = 6;

std::uint64_t groups_for(std::uint64_t size) {
  return size / group_size + (size % group_size != 0 ? 1 : 0);
}

/// The position of the set bit that has `skipped` set bits below it.
unsigned select_one(std::uint64_t word, unsigned skipped) {
  unsigned position = 0;
  for (unsigned half = 32; half >= 8; half /= 2) {
    const auto ones = static_cast<unsigned>(std::popcount(word >> position << (64 - half)));
    if (ones > skipped) continue;
    skipped -= ones;
    position += half;
  }
  for (word >>= position; skipped > 0; --skipped) word &= word - 1;
  return position + static_cast<unsigned>(std::countr_zero(word));
}

void write_group(std::span<const std::uint64_t> group, unsigned width, BitWriter& codes) {
  for (const std::uint64_t number : group) codes.append(number - group.front(), width);
  for (std::uint64_t high = 0; const std::uint64_t number : group) {
    for (; high < (number - group.front()) >> width; ++high) codes.append(0, 1);
    codes.append(1, 1);
  }
}

}  // namespace

std::vector<std::uint64_t> EliasFano::write(std::span<const std::uint64_t> numbers) {
  std::vector<std::uint64_t> words;
  BitWriter codes;
  for (std::size_t first = 0; first < numbers.size(); first += group_size) {
    const auto group = numbers.subspan(first, std::min<std::size_t>(group_size, numbers.size() - first));
    const auto width =
        static_cast<unsigned>(std::bit_width((group.back() - group.front()) / group.size() / 2));
    words.insert(words.end(), {group.front(), codes.size() << width_bits | width});
    write_group(group, width, codes);
  }
  // High parts are read 64 bits at a time.
  codes.append(0, 63);
  words.insert(words.end(), codes.words().begin(), codes.words().end());
  return words;
}

EliasFano::EliasFano(Words words, std::uint64_t size)
    : size_(size), directory_(words.take(2 * groups_for(size))), codes_(words) {}

std::uint64_t EliasFano::at(std::uint64_t place) const {
  if (place >= size_) fail(ErrorKind::malformed, "it refers to a place past the end of a sequence");
  const std::uint64_t group = place / group_size;
  const unsigned index = place % group_size;
  const std::uint64_t entry = directory_.at(2 * group + 1);
  const unsigned width = entry % (1U << width_bits);
  const std::uint64_t lows = entry >> width_bits;
  const std::uint64_t highs = lows + width * std::min(group_size, size_ - group * group_size);
  const std::uint64_t low = codes_.bits(lows + index * width, width);
  for (unsigned passed = 0, left = index; passed < max_high_bits; passed += 64) {
    const std::uint64_t word = codes_.bits(highs + passed, 64);
    const auto ones = static_cast<unsigned>(std::popcount(word));
    if (left < ones)
      return directory_.at(2 * group) +
             (std::uint64_t{passed + select_one(word, left) - index} << width | low);
    left -= ones;
  }
  fail(ErrorKind::malformed, "a sequence lacks one of its numbers");
}

std::uint64_t EliasFano::count_below(std::uint64_t bound) const {
  const std::uint64_t groups =
      bisect(0, groups_for(size_), [&](std::uint64_t group) { return directory_.at(2 * group) < bound; });
  if (groups == 0) return 0;
  return bisect((groups - 1) * group_size + 1, std::min(groups * group_size, size_),
                [&](std::uint64_t place) { return at(place) < bound; });
}

void EliasFano::check() const {
  for (std::uint64_t place = 0, previous = 0; place < size_; ++place) {
    const std::uint64_t number = at(place);
    const bool is_misfiled = place % group_size == 0 && number != directory_.at(place / group_size * 2);
    if (is_misfiled || number < std::exchange(previous, number))
      fail(ErrorKind::malformed, "a sequence is out of order");
  }
}

}  // namespace bbg
