#include "bbg/pile/writer.h"

#include <algorithm>
#include <cassert>

namespace bbg::pile {
namespace {

constexpr std::size_t buffer_size = 1 << 20;

}  // namespace

std::unique_ptr<File> open_locked(FileSystem& files, const std::filesystem::path& path, Access access) {
  // The file may be replaced while this process waits for its lock.
  for (;;) {
    std::unique_ptr<File> file = files.open(path, access);
    file->lock(Lock::exclusive);
    if (files.open(path, Access::read)->identity() == file->identity()) return file;
  }
}

Writer::Writer(Pile& pile) : pile_(pile), file_(open_locked(pile.files_, pile.path_, Access::append)) {
  pile.writing_ = true;
  try {
    pile.refresh();
    end_ = pile.extent_.length;
    if (file_->size() > end_) trim_torn_tail();
  } catch (...) {
    pile.writing_ = false;
    throw;
  }
}

Writer::~Writer() {
  pile_.writing_ = false;
}

void Writer::trim_torn_tail() {
  std::unique_ptr<File> aside;
  for (int attempt = 1; !aside || aside->size() > 0; ++attempt) {
    saved_tail_ = pile_.path_.string() + ".torn-" + std::to_string(end_) + "-" + std::to_string(attempt);
    aside = pile_.files_.open(*saved_tail_, Access::create_or_append);
  }
  std::vector<std::byte> piece(buffer_size);
  std::uint64_t at = end_;
  while (const std::size_t count = pile_.file_->read(at, piece)) {
    aside->append(ByteView(piece).first(count));
    at += count;
  }
  aside->sync();
  pile_.files_.sync_name(*saved_tail_);

  file_->truncate(end_);
  file_->sync();
}

Hash Writer::put(ByteView payload, std::uint64_t unix_ms) {
  const BlobHeader blob{unix_ms, payload.size(), pile_.hasher_->hash(payload)};
  const std::optional<BlobStat> stored = pile_.stat(blob.hash);
  if (stored && std::ranges::equal(pile_.payload_of(*stored), payload)) return blob.hash;
  if (unflushed_blobs_.insert(blob.hash).second) add(blob, payload);
  return blob.hash;
}

bool Writer::would_swap(std::span<const Swap> swaps) {
  return std::ranges::all_of(swaps, [this](const Swap& swap) {
    if (swap.id == BranchId{}) throw std::invalid_argument("a branch id cannot be zero");
    return pile_.branch(swap.id) == swap.expected;
  });
}

bool Writer::swap_branches(std::span<const Swap> swaps) {
  if (!would_swap(swaps)) return false;
  sync();
  for (const Swap& swap : swaps) add(BranchHeader{swap.id, swap.desired}, {});
  sync();
  // Whoever gave the file its name may have been stopped before making that durable.
  pile_.files_.sync_name(pile_.path_);
  return true;
}

void Writer::sync() {
  flush();
  file_->sync();
}

void Writer::add(const Record& record, ByteView payload) {
  assert(end_ == padded(end_));
  const Header header = encode(record);
  unflushed_.push_back({end_, header, record, true});
  end_ += header_size + padded(payload.size());

  buffer_.insert(buffer_.end(), header.begin(), header.end());
  const bool large = payload.size() >= buffer_size;
  if (large) {
    file_->append(buffer_);
    file_->append(payload);
    buffer_.clear();
  } else {
    buffer_.insert(buffer_.end(), payload.begin(), payload.end());
  }
  buffer_.resize(buffer_.size() + padded(payload.size()) - payload.size());
  if (large || buffer_.size() >= buffer_size) flush();
}

void Writer::flush() {
  if (!buffer_.empty()) file_->append(buffer_);
  for (std::size_t i = 0; i < unflushed_.size(); ++i) {
    pile_.note(unflushed_[i], i + 1 < unflushed_.size() ? unflushed_[i + 1].offset : end_);
  }
  buffer_.clear();
  unflushed_.clear();
  unflushed_blobs_.clear();
}

void create(FileSystem& files, const std::filesystem::path& path) {
  files.open(path, Access::create_or_append)->sync();
  files.sync_name(path);
}

}  // namespace bbg::pile
