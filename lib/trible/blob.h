// Content-addressed bytes, and places to get them from.
#pragma once

#include <map>
#include <memory>

#include "bbg/base/codec.h"
#include "bbg/trible/trible.h"

namespace bbg {

[[nodiscard]] Handle handle_of(ByteView blob);

/// Bytes that match their handle, and whatever keeps them in memory.
struct Blob {
  ByteView bytes;
  std::shared_ptr<const void> owner;
};

class BlobSource {
 public:
  virtual ~BlobSource() = default;

  /// Throws `damaged` if the stored bytes do not match the handle.
  [[nodiscard]] virtual std::optional<Blob> find(const Handle& handle) = 0;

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
  Handle put(ByteView bytes);
  Handle put(ByteWriter bytes);
  Handle put(Blob blob);

  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override;
  [[nodiscard]] std::span<const Blob> blobs() const { return blobs_; }

 private:
  std::vector<Blob> blobs_;
  std::map<Handle, std::size_t> places_;
};

}  // namespace bbg
