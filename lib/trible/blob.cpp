#include "bbg/trible/blob.h"

#include <algorithm>

#include "bbg/crypto/blake3.h"

namespace bbg {

Handle handle_of(ByteView blob) {
  return Blake3().hash(blob).as<Handle>();
}

Blob BlobSource::get(const Handle& handle, std::string_view what) {
  std::optional<Blob> blob = find(handle);
  if (!blob) fail(ErrorKind::damaged, what, ' ', handle, " is missing from the pile");
  return std::move(*blob);
}

Handle BlobBuffer::put(ByteView bytes) {
  constexpr std::size_t smallest_chunk = std::size_t{4} << 10;
  constexpr std::size_t largest_chunk = std::size_t{2} << 20;
  const Handle handle = handle_of(bytes);
  if (slot_of(handle) != 0) return handle;
  if (!chunk_ || chunk_->size() + bytes.size() > chunk_size_) {
    chunk_size_ = std::max(bytes.size(), std::clamp(chunk_size_ * 2, smallest_chunk, largest_chunk));
    chunk_ = std::make_shared<ByteWriter>();
    chunk_->reserve(chunk_size_);
  }
  chunk_->raw(bytes);
  return put(Blob{handle, chunk_->view().last(bytes.size()), chunk_});
}

Handle BlobBuffer::put(Blob blob) {
  const Handle handle = blob.handle;
  if (std::uint32_t& slot = slot_of(handle); slot == 0) {
    blobs_.push_back(std::move(blob));
    slot = static_cast<std::uint32_t>(blobs_.size());
  }
  return handle;
}

void BlobBuffer::put_all(const BlobBuffer& other) {
  for (const Blob& blob : other.blobs_) put(blob);
}

std::optional<Blob> BlobBuffer::find(const Handle& handle) {
  const std::uint32_t slot = slot_of(handle);
  return slot == 0 ? std::nullopt : std::optional(blobs_[slot - 1]);
}

std::uint32_t& BlobBuffer::slot_of(const Handle& handle) {
  const auto probe = [this](const Handle& wanted) -> std::uint32_t& {
    for (std::uint64_t at = load_big_endian(wanted.data());; ++at) {
      std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
      if (slot == 0 || blobs_[slot - 1].handle == wanted) return slot;
    }
  };
  if (blobs_.size() >= slots_.size() / 2) {
    slots_.assign(std::max<std::size_t>(16, slots_.size() * 4), 0);
    for (std::uint32_t i = 0; i < blobs_.size(); ++i) probe(blobs_[i].handle) = i + 1;
  }
  return probe(handle);
}

std::optional<Blob> BlobOverlay::find(const Handle& handle) {
  std::optional<Blob> blob = front_.find(handle);
  return blob ? std::move(blob) : back_.find(handle);
}

}  // namespace bbg
