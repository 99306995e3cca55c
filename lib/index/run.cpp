#include "bbg/index/run.h"

#include <xxhash.h>

namespace bbg {

std::string RunInfo::file_name() const {
  return to_hex(std::as_bytes(std::span(&id, 1))) + ".run";
}

std::uint64_t checksum(ByteView bytes, std::uint64_t seed) {
  // Seeding XXH3 itself would derive a new secret for every page.
  return ::XXH3_64bits(bytes.data(), bytes.size()) ^ seed;
}

Run::Run(const RunInfo& info, File file, Lifetime lifetime)
    : info_(info), file_(std::move(file)), lifetime_(lifetime) {}

Run::Run(const RunInfo& info, ByteWriter bytes) : info_(info), bytes_(std::move(bytes)) {}

Run::~Run() {
  std::error_code ignored;
  if (file_ && lifetime_ == Lifetime::draft) std::filesystem::remove(file_->path(), ignored);
}

ByteView Run::page(const PageRef& page, ReadWindow& window) const {
  if (page.offset <= info_.top.offset && page.size <= info_.top.offset + info_.top.size - page.offset) {
    if (!file_) return bytes_.view().subspan(page.offset, page.size);
    const std::size_t size = page.size + sizeof(std::uint64_t);
    fetch(page.offset, size, window);
    ByteReader in(window.bytes.view().subspan(page.offset - window.offset));
    if (in.remaining() >= size) {
      const ByteView entries = in.raw(page.size);
      if (in.u64() == checksum(entries, info_.id + page.offset)) return entries;
    }
  }
  fail(ErrorKind::damaged_index, "index file ", info_.file_name(), " is damaged at offset ", page.offset);
}

void Run::fetch(std::uint64_t offset, std::uint64_t size, ReadWindow& window) const {
  constexpr std::uint64_t close_by = 12 << 10;
  constexpr std::uint64_t longest_reach = 64 << 10;
  const std::uint64_t end = window.offset + window.bytes.size();
  if (offset >= window.offset && offset + size <= end) return;

  const bool follows = end > 0 && offset >= window.offset && offset <= end + close_by;
  window.reach = follows ? std::min(2 * window.reach + size, longest_reach) : 0;
  window.offset = offset;
  window.bytes.clear();
  const std::size_t wanted = std::min(size + window.reach, info_.size() - offset);
  window.bytes.truncate(file_->read_at(offset, {window.bytes.extend(wanted), wanted}));
}

void Run::save(const Path& folder) {
  lifetime_ = Lifetime::lasting;
  const Path path = folder / info_.file_name();
  std::error_code unknown;
  if (std::filesystem::exists(path, unknown)) return;

  File copy = File::create(path);
  if (!file_) return copy.write(bytes_.view());
  Bytes piece(std::size_t{256} << 10);
  std::uint64_t at = 0;
  while (const std::size_t count = file_->read_at(at, piece)) {
    copy.write(ByteView(piece).first(count));
    at += count;
  }
}

}  // namespace bbg
