#include "bbg/pile/scanner.h"

#include <algorithm>

namespace bbg::pile {
namespace {

constexpr std::uint64_t window_size = 256 << 10;

bool is_zero(std::byte byte) {
  return byte == std::byte{0};
}

}  // namespace

Scanner::Scanner(File& file, Hasher& hasher, std::uint64_t offset)
    : file_(file), hasher_(hasher), offset_(offset), size_(file.size()) {}

std::optional<ScannedRecord> Scanner::next() {
  const ByteView bytes = read(offset_, header_size);
  if (bytes.size() < marker_size) return std::nullopt;
  if (!has_known_marker(bytes)) {
    // After a power cut a file may be longer than what reached the disk.
    if (only_zeros_from(offset_)) return std::nullopt;
    throw Damage(offset_, "a record has an unknown marker");
  }
  if (bytes.size() < header_size) return std::nullopt;

  Header header;
  std::ranges::copy(bytes, header.begin());
  const std::optional<Record> record = decode(header);
  if (!record) throw Damage(offset_, "a branch record is not valid");

  ScannedRecord scanned{offset_, header, *record, true};
  if (const auto* blob = std::get_if<BlobHeader>(&*record)) {
    const Payload payload = check_payload(*blob);
    if (payload == Payload::torn) return std::nullopt;
    scanned.intact = payload == Payload::intact;
    offset_ += padded(blob->length);
  }
  offset_ += header_size;
  return scanned;
}

Scanner::Payload Scanner::check_payload(const BlobHeader& blob) {
  const std::uint64_t start = offset_ + header_size;
  if (blob.length > size_ - start || padded(blob.length) > size_ - start) {
    reject_other_lengths(blob, size_);
    return Payload::torn;
  }
  hasher_.reset();
  for (std::uint64_t done = 0; done < blob.length; done += window_size) {
    hasher_.update(read(start + done, std::min(window_size, blob.length - done)));
  }
  if (hasher_.digest() == blob.hash) return Payload::intact;

  const std::uint64_t end = start + padded(blob.length);
  reject_other_lengths(blob, end);
  return only_zeros_from(end - header_size) ? Payload::torn : Payload::damaged;
}

// The true payload would end in a block that is padded with zeros and followed by a record, or by `limit`.
void Scanner::reject_other_lengths(const BlobHeader& blob, std::uint64_t limit) {
  const std::uint64_t start = offset_ + header_size;
  const auto reject_if_complete = [&](std::uint64_t length) {
    if (length == blob.length || hasher_.digest() != blob.hash) return;
    throw Damage(offset_, "a blob of " + std::to_string(length) + " bytes is recorded as having " +
                              std::to_string(blob.length));
  };

  hasher_.reset();
  reject_if_complete(0);
  for (std::uint64_t at = start; at + header_size <= limit; at += header_size) {
    const ByteView ahead = read(at, header_size + marker_size);
    if (ahead.size() < header_size) return;
    const ByteView block = ahead.first(header_size);
    const bool may_be_last = at + header_size + marker_size > limit ||
                             ahead.size() < header_size + marker_size ||
                             has_known_marker(ahead.subspan(header_size));
    if (!may_be_last) {
      hasher_.update(block);
      continue;
    }
    for (std::size_t used = 1; used <= header_size; ++used) {
      hasher_.update(block.subspan(used - 1, 1));
      if (std::ranges::all_of(block.subspan(used), is_zero)) reject_if_complete(at + used - start);
    }
  }
}

bool Scanner::only_zeros_from(std::uint64_t offset) {
  for (; offset < size_; offset += window_size) {
    if (!std::ranges::all_of(read(offset, window_size), is_zero)) return false;
  }
  return true;
}

ByteView Scanner::read(std::uint64_t offset, std::uint64_t count) {
  if (offset >= size_) return {};
  count = std::min(count, size_ - offset);
  if (offset < window_offset_ || offset + count > window_offset_ + window_.size()) {
    window_offset_ = offset;
    window_.resize(std::min(window_size, size_ - offset));
    window_.resize(file_.read(offset, window_));
  }
  const ByteView available = ByteView(window_).subspan(offset - window_offset_);
  return available.first(std::min<std::size_t>(count, available.size()));
}

}  // namespace bbg::pile
