// The writer and the bounds-checked reader behind every binary format. Each value has one encoding:
// fixed-width integers are little-endian, and varints are shortest-form LEB128.
#pragma once

#include <cassert>
#include <utility>

#include "bbg/base/bytes.h"
#include "bbg/base/error.h"
#include "bbg/base/memory.h"

namespace bbg {

/// A growable byte buffer. Appending invalidates earlier views of it.
class ByteWriter {
 public:
  ByteWriter() = default;
  ByteWriter(ByteWriter&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)),
        size_(std::exchange(other.size_, 0)),
        capacity_(std::exchange(other.capacity_, 0)) {}
  ByteWriter& operator=(ByteWriter&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
    return *this;
  }
  ~ByteWriter() { free_large(data_, capacity_); }

  void u8(std::uint8_t value) { *extend(1) = std::byte{value}; }
  void u64(std::uint64_t value) { std::memcpy(extend(sizeof value), &value, sizeof value); }

  void varint(std::uint64_t value) {
    reserve(10);
    std::byte* end = data_ + size_;
    for (; value >= 0x80; value >>= 7) *end++ = static_cast<std::byte>(value | 0x80);
    *end++ = static_cast<std::byte>(value);
    size_ = static_cast<std::size_t>(end - data_);
  }

  /// Zigzag: 0, -1, 1, -2 become 0, 1, 2, 3.
  void signed_varint(std::int64_t value) {
    varint(static_cast<std::uint64_t>(value) << 1 ^ static_cast<std::uint64_t>(value >> 63));
  }

  void raw(ByteView bytes) {
    if (!bytes.empty()) std::memcpy(extend(bytes.size()), bytes.data(), bytes.size());
  }

  /// A varint length, then the bytes.
  void sized(ByteView bytes) {
    varint(bytes.size());
    raw(bytes);
  }
  void text(std::string_view text) { sized(as_bytes(text)); }

  /// Appends `count` bytes for the caller to fill.
  [[nodiscard]] std::byte* extend(std::size_t count) {
    reserve(count);
    return data_ + std::exchange(size_, size_ + count);
  }

  /// Makes room for `count` more bytes, which can then be appended without moving the buffer.
  void reserve(std::size_t count) {
    if (count > capacity_ - size_) grow(count);
  }

  void truncate(std::size_t size) {
    assert(size <= size_);
    size_ = size;
  }
  void clear() { size_ = 0; }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::byte* data() { return data_; }
  [[nodiscard]] ByteView view() const { return {data_, size_}; }
  [[nodiscard]] Bytes copy() const { return to_bytes(view()); }

 private:
  void grow(std::size_t count);

  std::byte* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// Reads untrusted bytes, and keeps a view of them. Every fault is an Error of kind `malformed`.
class ByteReader {
 public:
  ByteReader() = default;
  explicit ByteReader(ByteView bytes) : next_(bytes.data()), end_(bytes.data() + bytes.size()) {}

  ByteView raw(std::uint64_t count) {
    if (count > remaining()) fail(ErrorKind::malformed, "it ends too early");
    return {std::exchange(next_, next_ + count), to_size(count)};
  }

  std::uint8_t u8() { return static_cast<std::uint8_t>(raw(1)[0]); }

  std::uint64_t u64() {
    std::uint64_t value = 0;
    std::memcpy(&value, raw(sizeof value).data(), sizeof value);
    return value;
  }

  std::uint64_t varint() {
    const std::uint8_t first = u8();
    return first < 0x80 ? first : long_varint(first);
  }

  std::int64_t signed_varint() {
    const std::uint64_t zigzag = varint();
    return static_cast<std::int64_t>(zigzag >> 1 ^ (0 - (zigzag & 1)));
  }

  /// A byte that is 0 or 1.
  bool flag();

  /// Reads a count of items that take at least `item_size` bytes each. Throws unless the rest of the input
  /// could hold them, so the count is safe to allocate by.
  std::size_t count(std::size_t item_size);

  ByteView sized() { return raw(varint()); }

  /// Reads a varint length and that many bytes, which must be valid UTF-8.
  std::string_view text();

  template <class Fixed>
  Fixed fixed() {
    return Fixed::load(raw(Fixed::size()).data());
  }

  /// Consumes `magic` and a version byte, which must be `version`.
  void expect_format(std::string_view magic, std::uint8_t version);
  /// Like `expect_format`, but accepts any version from 1 to `newest`, and returns it.
  [[nodiscard]] std::uint8_t read_format(std::string_view magic, std::uint8_t newest);
  void expect_end() const;

  [[nodiscard]] bool at_end() const { return next_ == end_; }
  [[nodiscard]] std::size_t remaining() const { return static_cast<std::size_t>(end_ - next_); }
  [[nodiscard]] ByteView rest() const { return {next_, end_}; }

 private:
  std::uint64_t long_varint(std::uint8_t first);

  const std::byte* next_ = nullptr;
  const std::byte* end_ = nullptr;
};

/// Writes what ByteReader::expect_format reads.
void write_format(ByteWriter& out, std::string_view magic, std::uint8_t version);

}  // namespace bbg
