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

Run::Run(const RunInfo& info, File file) : info_(info), file_(std::move(file)), saved_(true) {}

Run::Run(const RunInfo& info, const Path& draft) : info_(info), file_(File::open(draft)) {
  if (!file_) fail(ErrorKind::damaged_index, draft.string(), " has vanished");
}

Run::Run(const RunInfo& info, ByteWriter bytes) : info_(info), bytes_(FileBytes(std::move(bytes))) {}

Run::~Run() {
  std::error_code ignored;
  if (file_ && !saved_) std::filesystem::remove(file_->path(), ignored);
}

ByteView Run::page(const PageRef& page) {
  std::call_once(loaded_, [this] {
    if (file_) bytes_.emplace(*file_);
  });
  const ByteView all = bytes_->view();
  if (all.size() == info_.size() && page.offset <= info_.top.offset &&
      page.size <= info_.top.offset + info_.top.size - page.offset) {
    ByteReader in(all.subspan(page.offset));
    const ByteView entries = in.raw(page.size);
    if (in.u64() == checksum(entries, info_.id + page.offset)) return entries;
  }
  fail(ErrorKind::damaged_index, "index file ", info_.file_name(), " is damaged at offset ", page.offset);
}

void Run::save(const Path& folder) {
  if (!saved_ && !file_) File::create(folder / info_.file_name()).write(bytes_->view());
  saved_ = true;
}

}  // namespace bbg
