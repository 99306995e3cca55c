#include "bbg/trible/blob.h"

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
  ByteWriter copy;
  copy.raw(bytes);
  return put(std::move(copy));
}

Handle BlobBuffer::put(ByteWriter bytes) {
  const auto owner = std::make_shared<ByteWriter>(std::move(bytes));
  return put(Blob{owner->view(), owner});
}

Handle BlobBuffer::put(Blob blob) {
  const Handle handle = handle_of(blob.bytes);
  if (places_.emplace(handle, blobs_.size()).second) blobs_.push_back(std::move(blob));
  return handle;
}

std::optional<Blob> BlobBuffer::find(const Handle& handle) {
  const auto place = places_.find(handle);
  return place == places_.end() ? std::nullopt : std::optional(blobs_[place->second]);
}

}  // namespace bbg
