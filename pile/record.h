// The records of a pile, as tribles v0.46.4 lays them out. Each starts on a 64-byte boundary with a
// 64-byte header; a blob's payload follows it, padded with zeros.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <variant>

namespace bbg::pile {

using ByteView = std::span<const std::byte>;
using Hash = std::array<std::byte, 32>;
using BranchId = std::array<std::byte, 16>;

inline constexpr std::size_t header_size = 64;
inline constexpr std::size_t marker_size = 16;
using Header = std::array<std::byte, header_size>;

struct BlobHeader {
  std::uint64_t unix_ms;
  std::uint64_t length;
  Hash hash;
};

struct BranchHeader {
  BranchId id;
  std::optional<Hash> metadata;  ///< Nothing in a tombstone.
};

using Record = std::variant<BlobHeader, BranchHeader>;

[[nodiscard]] Header encode(const Record& record);

/// Nothing for an unknown marker, a zero branch id or a tombstone with a hash.
[[nodiscard]] std::optional<Record> decode(const Header& header);

/// Whether `bytes`, at least `marker_size` of them, start as a record does.
[[nodiscard]] bool has_known_marker(ByteView bytes);

/// Whether two markers, ids or hashes share three quarters of their bytes, which no two do by chance.
[[nodiscard]] bool is_near(ByteView a, ByteView b);

[[nodiscard]] constexpr std::uint64_t padded(std::uint64_t length) {
  return (length + header_size - 1) / header_size * header_size;
}

/// The pile's hash function, which is handed in.
class Hasher {
 public:
  virtual ~Hasher() = default;
  virtual void reset() = 0;
  virtual void update(ByteView bytes) = 0;
  /// Of the bytes since the last reset. More may follow.
  [[nodiscard]] virtual Hash digest() const = 0;

  [[nodiscard]] Hash hash(ByteView bytes) {
    reset();
    update(bytes);
    return digest();
  }
};

/// The file does not hold what a pile should. Failures of the system are std::system_error.
class Damage : public std::runtime_error {
 public:
  Damage(std::uint64_t offset, const std::string& cause)
      : std::runtime_error("at offset " + std::to_string(offset) + ": " + cause), offset_(offset) {}

  [[nodiscard]] std::uint64_t offset() const { return offset_; }

 private:
  std::uint64_t offset_;
};

}  // namespace bbg::pile
