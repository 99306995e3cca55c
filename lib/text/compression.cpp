#include "bbg/text/compression.h"

#include <zstd.h>

#include <algorithm>
#include <memory>

namespace bbg {
namespace {

/// Decompresses, or returns nullopt if the output has more than `most_kept` bytes. It is checked against
/// `limit` either way.
std::optional<ByteWriter> expand(ByteView compressed, std::uint64_t limit, std::uint64_t most_kept) {
  const std::unique_ptr<ZSTD_DCtx, decltype(&::ZSTD_freeDCtx)> context(::ZSTD_createDCtx(), ::ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();

  ByteWriter out;
  std::uint64_t size = 0;
  // The declared size is only believed as far as ordinary data compresses.
  const std::uint64_t declared = ::ZSTD_getFrameContentSize(compressed.data(), compressed.size());
  std::size_t room = std::min({declared, 16 * compressed.size(), limit}) + 1;
  ZSTD_inBuffer in{compressed.data(), compressed.size(), 0};
  for (;; room = ::ZSTD_DStreamOutSize()) {
    ZSTD_outBuffer piece{out.extend(room), room, 0};
    const std::size_t pending = ::ZSTD_decompressStream(context.get(), &piece, &in);
    out.truncate(out.size() - room + piece.pos);
    if (::ZSTD_isError(pending) != 0) {
      fail(ErrorKind::malformed, "its zstd data is not valid: ", ::ZSTD_getErrorName(pending));
    }
    size += piece.pos;
    if (size > most_kept) out.clear();
    if (size > limit) fail(ErrorKind::malformed, "it expands to more than ", limit, " bytes");
    if (in.pos < in.size) continue;
    if (pending == 0) return size > most_kept ? std::nullopt : std::optional(std::move(out));
    if (piece.pos < room) fail(ErrorKind::malformed, "its zstd data is cut short");
  }
}

}  // namespace

bool is_zstd(ByteView bytes) {
  std::uint32_t magic = 0;
  if (bytes.size() >= sizeof magic) std::memcpy(&magic, bytes.data(), sizeof magic);
  return magic == ZSTD_MAGICNUMBER || (magic & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START;
}

ByteWriter compress(ByteView bytes, int level) {
  ByteWriter out;
  const std::size_t room = ::ZSTD_compressBound(bytes.size());
  const std::size_t size = ::ZSTD_compress(out.extend(room), room, bytes.data(), bytes.size(), level);
  if (::ZSTD_isError(size) != 0) fail(ErrorKind::io, "cannot compress: ", ::ZSTD_getErrorName(size));
  out.truncate(size);
  return out;
}

ByteWriter compress_bounded(ByteView bytes, int level) {
  ByteWriter out = compress(bytes, level);
  const std::uint64_t least = (bytes.size() + max_expansion - 1) / max_expansion;
  if (out.size() >= least) return out;
  const std::uint64_t padding = least - out.size();
  out.u64(padding << 32 | ZSTD_MAGIC_SKIPPABLE_START);
  std::fill_n(out.extend(padding), padding, std::byte{0});
  return out;
}

ByteWriter decompress_bounded(ByteView compressed, std::uint64_t limit) {
  return decompress(compressed, std::min(limit, compressed.size() * max_expansion));
}

ByteWriter decompress(ByteView compressed, std::uint64_t limit) {
  // What expands this much is measured before it is kept, so that a small file cannot fill the memory only
  // to be refused.
  std::optional<ByteWriter> ordinary = expand(compressed, limit, compressed.size() * max_expansion);
  return ordinary ? std::move(*ordinary) : expand(compressed, limit, limit).value();
}

}  // namespace bbg
