// A file of 64-bit words in small pages, each with a checksum, so that a reader touches and checks only what
// it needs. One thread reads it at a time. Every fault in the file is an Error of kind `malformed`.
#pragma once

#include <memory>
#include <variant>

#include "bbg/crypto/blake3.h"
#include "bbg/system/file.h"

namespace bbg {

/// What a file of pages starts with.
struct PageFormat {
  std::string_view magic;  ///< Seven bytes.
  std::uint8_t version = 0;
};

[[nodiscard]] ByteWriter write_pages(const PageFormat& format, std::span<const std::uint64_t> body);

class CheckedPages {
 public:
  /// A regular file, or bytes that outlive the reader.
  using Source = std::variant<File, ByteView>;

  static constexpr std::size_t words_per_page = 127;

  /// Checks the length and the first page.
  CheckedPages(const PageFormat& format, Source source);

  /// The number of words in the body, which leaves out the header and the checksums.
  [[nodiscard]] std::uint64_t size() const { return words_ - header_words; }

  /// The body's word at `place`, which must be below `size()`.
  [[nodiscard]] std::uint64_t word(std::uint64_t place) {
    place += header_words;
    return page(place / words_per_page)[place % words_per_page];
  }

  [[nodiscard]] std::uint64_t bytes_read() const { return bytes_read_; }

 private:
  static constexpr std::size_t header_words = 6;

  using Page = std::array<std::uint64_t, words_per_page + 1>;

  struct Slot {
    std::uint64_t number = UINT64_MAX;
    std::unique_ptr<Page> page;
  };

  [[nodiscard]] const Page& page(std::uint64_t number) {
    Slot& slot = slots_[number & (slots_.size() - 1)];
    if (slot.number != number) load(number, slot);
    return *slot.page;
  }

  void load(std::uint64_t number, Slot& slot);
  void read(std::uint64_t offset, std::span<std::byte> buffer);

  Source source_;
  Blake3 checksum_;
  std::uint64_t words_ = 0;
  std::vector<Slot> slots_;  ///< A power of two of them.
  std::uint64_t bytes_read_ = 0;
};

/// A bounds-checked range of the words of a CheckedPages. Keeps a pointer to the pages.
class Words {
 public:
  explicit Words(CheckedPages& pages) : pages_(&pages), size_(pages.size()) {}

  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// Cuts off the first `count` words, and returns them.
  Words take(std::uint64_t count);

  [[nodiscard]] std::uint64_t at(std::uint64_t place) const {
    expect_inside(place < size_);
    return pages_->word(first_ + place);
  }

  /// Reads `count` bits, at most 64, from bit `first`. Bit 0 is the lowest of the first word.
  [[nodiscard]] std::uint64_t bits(std::uint64_t first, unsigned count) const {
    if (count == 0) return 0;
    const unsigned shift = first % 64;
    std::uint64_t value = at(first / 64) >> shift;
    if (shift > 0 && shift + count > 64) value |= at(first / 64 + 1) << (64 - shift);
    return value & UINT64_MAX >> (64 - count);
  }

  [[nodiscard]] Bytes bytes(std::uint64_t first, std::uint64_t end) const;

 private:
  static void expect_inside(bool is_inside) {
    if (!is_inside) fail(ErrorKind::malformed, "it refers to a place outside one of its parts");
  }

  CheckedPages* pages_;
  std::uint64_t first_ = 0;
  std::uint64_t size_;
};

/// Writes what `Words::bits` reads.
class BitWriter {
 public:
  /// Appends the lowest `count` bits of `value`; at most 64.
  void append(std::uint64_t value, unsigned count);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] const std::vector<std::uint64_t>& words() const { return words_; }

 private:
  std::vector<std::uint64_t> words_;
  std::uint64_t size_ = 0;
};

}  // namespace bbg
