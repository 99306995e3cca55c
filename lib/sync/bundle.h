// Blobs in transit. A bundle is a bounded number of them, compressed together, or one piece of a blob that
// is too large for that. So no message is large, and an interruption loses at most one.
#pragma once

#include <functional>
#include <map>

#include "bbg/trible/blob.h"

namespace bbg {

/// The most bytes of blobs in a bundle, and the size of a piece.
inline constexpr std::size_t bundle_capacity = std::size_t{4} << 20;
inline constexpr std::size_t max_bundle_blobs = std::size_t{1} << 15;
/// The most bytes in a bundle with its framing, whether compressed or not.
inline constexpr std::size_t max_bundle_size = bundle_capacity + bundle_capacity / 8;

/// Packs blobs into bundles. The same blobs in the same order give the same bundles, which lets an upload
/// resume.
class BundleWriter {
 public:
  /// Keeps references to `blobs` and `handles`. If the first blob is sent in pieces, they start at
  /// `first_piece`.
  BundleWriter(BlobSource& blobs, std::span<const Handle> handles, std::uint64_t first_piece = 0)
      : blobs_(blobs), unsent_(handles), piece_(first_piece) {}

  [[nodiscard]] bool is_done() const { return unsent_.empty(); }
  [[nodiscard]] std::size_t blobs_left() const { return unsent_.size(); }
  /// The next bundle. Throws `damaged` if a blob is missing, and `invalid_input` if `first_piece` is past its
  /// end.
  [[nodiscard]] Bytes next();

 private:
  [[nodiscard]] const Blob& current();
  void advance();
  void write_piece(ByteWriter& out);

  BlobSource& blobs_;
  std::span<const Handle> unsent_;
  std::uint64_t piece_;
  std::optional<Blob> current_;
};

/// Unpacks bundles, which may arrive in any order and more than once.
class BundleReader {
 public:
  /// Keeps a reference to `into`. A blob goes there once it is whole, under the hash of what arrived. More
  /// than `limit` bytes in all are refused.
  explicit BundleReader(BlobBuffer& into, std::uint64_t limit = UINT64_MAX)
      : into_(into), room_(limit), limit_(limit) {}

  /// Safe on any bytes. Throws `malformed`. A piece of a blob that is not `wanted` is dropped.
  void add(ByteView bundle, const std::function<bool(const Handle&)>& wanted = nullptr);

  /// The first piece of `blob` that has not arrived.
  [[nodiscard]] std::uint64_t missing_piece(const Handle& blob) const;

 private:
  struct Partial {
    std::uint64_t size = 0;
    ByteWriter start;                      ///< The pieces up to the first that is missing.
    std::map<std::uint64_t, Bytes> later;  ///< By number.
  };

  void add_piece(const Handle& handle, ByteReader& in);
  void take_room(std::uint64_t size);

  BlobBuffer& into_;
  std::uint64_t room_;
  std::uint64_t limit_;
  std::map<Handle, Partial> partials_;
};

/// The handles of `blobs`, in the order that they were put.
[[nodiscard]] std::vector<Handle> handles_of(const BlobBuffer& blobs);

/// A list of handles as it is sent: side by side, with nothing between them.
[[nodiscard]] inline ByteView bytes_of_handles(std::span<const Handle> handles) {
  return std::as_bytes(handles);
}
/// The inverse of `bytes_of_handles`. Throws `malformed`.
[[nodiscard]] std::vector<Handle> read_handles(ByteView bytes);

}  // namespace bbg
