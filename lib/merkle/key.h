// Keys, key prefixes and key ranges. All keys of one tree have the same size. Bits count from the
// most significant bit of the first byte, so that trie order is memcmp order.
#pragma once

#include <algorithm>

#include "bbg/base/bytes.h"

namespace bbg {

inline constexpr std::size_t max_key_size = 64;

/// Room for any key. A tree with shorter keys ignores the rest.
using KeyBuffer = std::array<std::byte, max_key_size>;

/// The keys from `low` to `high`, both included.
struct KeyRange {
  KeyBuffer low{};
  KeyBuffer high{};

  /// From the first key that starts with `first` to the last key that starts with `last`.
  [[nodiscard]] static KeyRange between(ByteView first, ByteView last) {
    KeyRange range;
    range.high.fill(std::byte{0xff});
    std::ranges::copy(first, range.low.begin());
    std::ranges::copy(last, range.high.begin());
    return range;
  }

  /// All keys that start with `bytes`: a namespace, a single key, or with no bytes the whole tree.
  [[nodiscard]] static KeyRange starting_with(ByteView bytes) { return between(bytes, bytes); }

  [[nodiscard]] bool contains(ByteView key) const {
    return std::memcmp(low.data(), key.data(), key.size()) <= 0 &&
           std::memcmp(key.data(), high.data(), key.size()) <= 0;
  }
};

/// The first bits of a key. It stands for all keys that start with them.
class Prefix {
 public:
  Prefix() = default;

  Prefix(const std::byte* key, std::size_t bits) : bits_(static_cast<std::uint16_t>(bits)) {
    std::memcpy(bytes_.data(), key, (bits + 7) / 8);
    if (bits % 8 != 0) bytes_[bits / 8] &= leading_mask(bits % 8);
  }

  /// The byte with its first `bits` bits set.
  [[nodiscard]] static std::byte leading_mask(std::size_t bits) {
    return static_cast<std::byte>(0xff00U >> bits);
  }

  [[nodiscard]] static bool bit_of(const std::byte* key, std::size_t index) {
    return (key[index / 8] << index % 8 & std::byte{0x80}) != std::byte{0};
  }

  [[nodiscard]] std::size_t bits() const { return bits_; }
  /// The bytes that hold the bits, the last one padded with zeros.
  [[nodiscard]] ByteView bytes() const { return {bytes_.data(), (bits() + 7) / 8}; }
  /// The smallest key with this prefix.
  [[nodiscard]] const KeyBuffer& first_key() const { return bytes_; }

  /// This prefix and one more bit.
  [[nodiscard]] Prefix child(bool right) const {
    Prefix longer = *this;
    if (right) longer.bytes_[bits() / 8] |= std::byte{0x80} >> bits() % 8;
    ++longer.bits_;
    return longer;
  }

  /// Whether `key` sorts before all keys with this prefix, is one of them, or sorts after them.
  [[nodiscard]] std::strong_ordering locate(const std::byte* key) const {
    const std::size_t shared = shared_bits(key, bytes_.data(), bytes().size());
    if (shared >= bits()) return std::strong_ordering::equal;
    return bit_of(key, shared) ? std::strong_ordering::greater : std::strong_ordering::less;
  }

  [[nodiscard]] bool contains(const std::byte* key) const { return std::is_eq(locate(key)); }

  [[nodiscard]] bool overlaps(const KeyRange& range) const {
    return std::is_lteq(locate(range.low.data())) && std::is_gteq(locate(range.high.data()));
  }

  bool operator==(const Prefix&) const = default;

  /// The order of a walk that visits a node before its children.
  friend bool operator<(const Prefix& a, const Prefix& b) {
    const std::size_t shared = shared_bits(a.bytes_.data(), b.bytes_.data(), max_key_size);
    return shared == max_key_size * 8 ? a.bits_ < b.bits_ : bit_of(b.bytes_.data(), shared);
  }

 private:
  KeyBuffer bytes_{};
  std::uint16_t bits_ = 0;
};

}  // namespace bbg
