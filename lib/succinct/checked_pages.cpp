#include "bbg/succinct/checked_pages.h"

#include <algorithm>

namespace bbg {
namespace {

constexpr std::size_t word_size = sizeof(std::uint64_t);
constexpr std::size_t words_per_page = CheckedPages::words_per_page;
constexpr std::size_t page_size = (words_per_page + 1) * word_size;
constexpr std::uint64_t max_cached_pages = (std::uint64_t{256} << 20) / page_size;

std::uint64_t pages_for(std::uint64_t words) {
  return (words + words_per_page - 1) / words_per_page;
}

/// The header has a digest of the body, so a page of another file does not pass.
Blake3 checksum_under(ByteView header) {
  return Blake3(Blake3().hash(header).bytes);
}

/// Puts the checksum in the last word of `page`. It covers the page's number, so pages cannot change places.
void seal(const Blake3& checksum, std::uint64_t number, std::span<std::byte> page) {
  std::byte* const last_word = page.last(word_size).data();
  std::memcpy(last_word, &number, word_size);
  std::memcpy(last_word, checksum.hash(page).data(), word_size);
}

}  // namespace

ByteWriter write_pages(const PageFormat& format, std::span<const std::uint64_t> body) {
  ByteView rest = std::as_bytes(body);
  ByteWriter out;
  write_format(out, format.magic, format.version);
  out.u64(body.size());
  out.raw(Blake3().hash(rest));
  const Blake3 checksum = checksum_under(out.view());
  out.reserve(pages_for(out.size() / word_size + body.size()) * page_size);
  for (std::uint64_t number = 0; number == 0 || !rest.empty(); ++number) {
    const std::size_t start = number * page_size;
    const std::size_t size = std::min(rest.size(), start + page_size - word_size - out.size());
    out.raw(rest.first(size));
    rest = rest.subspan(size);
    out.u64(0);
    seal(checksum, number, std::span(out.data(), out.size()).subspan(start));
  }
  return out;
}

CheckedPages::CheckedPages(const PageFormat& format, Source source) : source_(std::move(source)) {
  const File* file = std::get_if<File>(&source_);
  const std::uint64_t length =
      file != nullptr ? file->size().value_or(0) : std::get<ByteView>(source_).size();
  Bytes header(std::min<std::uint64_t>(length, header_words * word_size));
  read(0, header);
  ByteReader in(header);
  in.expect_format(format.magic, format.version);
  words_ = std::min(in.u64(), length) + header_words;
  if ((words_ + pages_for(words_)) * word_size != length)
    fail(ErrorKind::malformed, "it does not have the length that it states; was it cut short?");
  checksum_ = checksum_under(header);
  slots_.resize(std::bit_ceil(std::min(pages_for(words_), max_cached_pages)));
  load(0, slots_.front());
}

void CheckedPages::load(std::uint64_t number, Slot& slot) {
  const std::size_t count = std::min<std::uint64_t>(words_per_page, words_ - number * words_per_page);
  auto page = std::make_unique<Page>();
  const std::span<std::byte> bytes = std::as_writable_bytes(std::span(*page).first(count + 1));
  read(number * page_size, bytes);
  const std::uint64_t stored = page->at(count);
  seal(checksum_, number, bytes);
  if (page->at(count) != stored)
    fail(ErrorKind::malformed, "the page at offset ", number * page_size, " does not match its checksum");
  slot = {number, std::move(page)};
}

void CheckedPages::read(std::uint64_t offset, std::span<std::byte> buffer) {
  bytes_read_ += buffer.size();
  if (const auto* bytes = std::get_if<ByteView>(&source_)) {
    std::ranges::copy(bytes->subspan(offset, buffer.size()), buffer.begin());
  } else if (std::get<File>(source_).read_at(offset, buffer) != buffer.size()) {
    fail(ErrorKind::malformed, "it was cut short while it was being read");
  }
}

Words Words::take(std::uint64_t count) {
  expect_inside(count <= size_);
  Words taken = *this;
  taken.size_ = count;
  first_ += count;
  size_ -= count;
  return taken;
}

Bytes Words::bytes(std::uint64_t first, std::uint64_t end) const {
  expect_inside(first <= end && end <= size_ * word_size);
  // It grows as pages pass their checks, so a false size takes no memory.
  std::vector<std::uint64_t> words;
  for (std::uint64_t place = first / word_size; place * word_size < end; ++place) words.push_back(at(place));
  return to_bytes(std::as_bytes(std::span(words)).subspan(first % word_size, end - first));
}

void BitWriter::append(std::uint64_t value, unsigned count) {
  if (count == 0) return;
  value &= UINT64_MAX >> (64 - count);
  const unsigned shift = size_ % 64;
  if (shift == 0) {
    words_.push_back(value);
  } else {
    words_.back() |= value << shift;
    if (shift + count > 64) words_.push_back(value >> (64 - shift));
  }
  size_ += count;
}

}  // namespace bbg
