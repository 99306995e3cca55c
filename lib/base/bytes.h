// Byte strings, fixed-size identifiers and their hex form.
#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace bbg {

static_assert(std::endian::native == std::endian::little, "piles and kernels assume a little-endian host");

using Bytes = std::vector<std::byte>;
using ByteView = std::span<const std::byte>;

[[nodiscard]] inline ByteView as_bytes(std::string_view text) {
  return {reinterpret_cast<const std::byte*>(text.data()), text.size()};
}

[[nodiscard]] inline std::string_view as_text(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

[[nodiscard]] inline Bytes to_bytes(ByteView bytes) {
  return {bytes.begin(), bytes.end()};
}

/// Converts a number that is known to be small, such as a checked index, to a size. Sizes have only 32 bits
/// in WebAssembly, so check an untrusted number before converting it.
[[nodiscard]] constexpr std::size_t to_size(std::uint64_t number) {
  assert(number <= SIZE_MAX);
  return static_cast<std::size_t>(number);
}

/// Reads eight bytes as a big-endian number, so that the numbers sort as the bytes do.
[[nodiscard]] inline std::uint64_t load_big_endian(const std::byte* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return __builtin_bswap64(word);
}

inline void store_big_endian(std::uint64_t value, std::byte* bytes) {
  const std::uint64_t word = __builtin_bswap64(value);
  std::memcpy(bytes, &word, sizeof word);
}

/// How many leading bits the first `size` bytes of `a` and `b` have in common.
[[nodiscard]] inline std::size_t shared_bits(const std::byte* a, const std::byte* b, std::size_t size) {
  std::size_t at = 0;
  for (; at + 8 <= size; at += 8) {
    const std::uint64_t difference = load_big_endian(a + at) ^ load_big_endian(b + at);
    if (difference != 0) return at * 8 + static_cast<std::size_t>(std::countl_zero(difference));
  }
  for (; at < size; ++at) {
    const auto difference = static_cast<std::uint8_t>(a[at] ^ b[at]);
    if (difference != 0) return at * 8 + static_cast<std::size_t>(std::countl_zero(difference));
  }
  return size * 8;
}

/// Orders as memcmp does, with a prefix before its extensions. Keys mostly differ in their first
/// word, where this is faster than a call.
[[nodiscard]] inline std::strong_ordering compare(ByteView a, ByteView b) {
  const std::size_t size = a.size() < b.size() ? a.size() : b.size();
  std::size_t at = 0;
  for (; at + 8 <= size; at += 8) {
    const std::uint64_t left = load_big_endian(a.data() + at);
    const std::uint64_t right = load_big_endian(b.data() + at);
    if (left != right) return left <=> right;
  }
  while (at < size && a[at] == b[at]) ++at;
  return at < size ? a[at] <=> b[at] : a.size() <=> b.size();
}

[[nodiscard]] inline bool equal(ByteView a, ByteView b) {
  return as_text(a) == as_text(b);
}

[[nodiscard]] std::string to_hex(ByteView bytes);

/// Fills `bytes` from hex digits of either case. False unless there are exactly enough of them.
[[nodiscard]] constexpr bool from_hex(std::string_view hex, std::span<std::byte> bytes) {
  if (hex.size() != bytes.size() * 2) return false;
  for (std::size_t i = 0; i < hex.size(); ++i) {
    const char lower = hex[i] >= 'A' && hex[i] <= 'F' ? static_cast<char>(hex[i] - 'A' + 'a') : hex[i];
    const std::size_t digit = std::string_view("0123456789abcdef").find(lower);
    if (digit == std::string_view::npos) return false;
    bytes[i / 2] = bytes[i / 2] << 4 | static_cast<std::byte>(digit);
  }
  return true;
}

/// An id or hash of `Size` bytes. `Tag` keeps a cid from being passed where a root is expected.
template <std::size_t Size, class Tag>
struct FixedBytes {
  std::array<std::byte, Size> bytes{};

  [[nodiscard]] static constexpr std::size_t size() { return Size; }

  /// Copies `Size` bytes from `source`.
  [[nodiscard]] static FixedBytes load(const std::byte* source) {
    FixedBytes result;
    std::memcpy(result.data(), source, Size);
    return result;
  }

  [[nodiscard]] static constexpr std::optional<FixedBytes> from_hex(std::string_view hex) {
    FixedBytes result;
    if (!bbg::from_hex(hex, result.bytes)) return std::nullopt;
    return result;
  }

  /// The same bytes as another FixedBytes type, as in `digest.as<Cid>()`.
  template <class Other>
  [[nodiscard]] constexpr Other as() const {
    return Other{bytes};
  }

  [[nodiscard]] std::byte* data() { return bytes.data(); }
  [[nodiscard]] const std::byte* data() const { return bytes.data(); }
  [[nodiscard]] std::string hex() const { return to_hex(bytes); }
  operator ByteView() const { return bytes; }  // NOLINT(google-explicit-constructor): as a container does

  friend bool operator==(const FixedBytes& a, const FixedBytes& b) {
    return std::memcmp(a.data(), b.data(), Size) == 0;
  }
  friend std::strong_ordering operator<=>(const FixedBytes& a, const FixedBytes& b) { return compare(a, b); }
};

}  // namespace bbg
