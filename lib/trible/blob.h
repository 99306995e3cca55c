// Content-addressed bytes, and places to get them from.
#pragma once

#include <memory>

#include "bbg/base/codec.h"
#include "bbg/trible/trible.h"

namespace bbg {

[[nodiscard]] Handle handle_of(ByteView blob);

/// A cheap test before a look-up. False for most small numbers, ids and short strings, and wrongly so for one
/// handle in 2^63.
[[nodiscard]] inline bool could_be_handle(const Value& value) {
  return load_big_endian(value.data()) != 0 && load_big_endian(value.data() + 24) != 0;
}

/// Bytes that match their handle, and whatever keeps them in memory.
struct Blob {
  Handle handle;
  ByteView bytes;
  std::shared_ptr<const void> owner;

  /// A blob that takes over `storage`, which is anything with a `view` of its bytes.
  template <class Storage>
  [[nodiscard]] static Blob owning(Storage storage) {
    const auto owner = std::make_shared<const Storage>(std::move(storage));
    return {handle_of(owner->view()), owner->view(), owner};
  }
};

class BlobSource {
 public:
  virtual ~BlobSource() = default;

  /// The blob, or nullopt if it is not here. Throws `damaged` if the stored bytes do not match the handle.
  [[nodiscard]] virtual std::optional<Blob> find(const Handle& handle) = 0;
  /// Whether the blob is here. An override need not read or check its bytes.
  [[nodiscard]] virtual bool contains(const Handle& handle) { return find(handle).has_value(); }

  /// Throws `damaged`, calling the blob `what`, if it is missing.
  [[nodiscard]] Blob get(const Handle& handle, std::string_view what);

  /// Gets a blob and decodes it. Malformed bytes count as damage.
  template <class Decode>
  auto read(const Handle& handle, std::string_view what, const Decode& decode) {
    const Blob blob = get(handle, what);
    return blame_malformed(ErrorKind::damaged, concat(what, ' ', handle), [&] { return decode(blob.bytes); });
  }
};

/// Blobs in memory, in the order that they were first put.
class BlobBuffer final : public BlobSource {
 public:
  /// Copies `bytes`.
  Handle put(ByteView bytes);
  Handle put(Blob blob);
  void put_all(const BlobBuffer& other);

  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override;
  [[nodiscard]] std::span<const Blob> blobs() const { return blobs_; }

 private:
  /// The slot that holds the blob's place in `blobs_` plus 1, or the empty one where that would go.
  [[nodiscard]] std::uint32_t& slot_of(const Handle& handle);

  LargeVector<Blob> blobs_;
  LargeVector<std::uint32_t> slots_;
  std::shared_ptr<ByteWriter> chunk_;  ///< Small blobs are many, so they share their storage.
  std::size_t chunk_size_ = 0;
};

/// Looks for a blob in `front`, and then in `back`. Keeps references to both.
class BlobOverlay final : public BlobSource {
 public:
  BlobOverlay(BlobSource& front, BlobSource& back) : front_(front), back_(back) {}

  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override;
  [[nodiscard]] bool contains(const Handle& handle) override {
    return front_.contains(handle) || back_.contains(handle);
  }

 private:
  BlobSource& front_;
  BlobSource& back_;
};

}  // namespace bbg
