// zstd, for batches in the pile and for compressed input.
#pragma once

#include "bbg/base/codec.h"

namespace bbg {

[[nodiscard]] bool is_zstd(ByteView bytes);

/// The default zstd level. Links are mostly unpredictable numbers, on which higher levels gain little.
inline constexpr int quick_level = 1;

[[nodiscard]] ByteWriter compress(ByteView bytes, int level = quick_level);

/// Reads one frame or several. Throws `malformed`, also as soon as the output passes `limit` bytes.
[[nodiscard]] ByteWriter decompress(ByteView compressed, std::uint64_t limit);

/// Compressed batches and bundles may arrive from anyone, so they may expand by at most this factor.
inline constexpr std::uint64_t max_expansion = 64;

/// Like `compress`, but pads the result, with a frame that readers skip, if it would otherwise expand by more
/// than `max_expansion`.
[[nodiscard]] ByteWriter compress_bounded(ByteView bytes, int level = quick_level);

/// Like `decompress`, but also refuses data that expands by more than `max_expansion`.
[[nodiscard]] ByteWriter decompress_bounded(ByteView compressed, std::uint64_t limit);

}  // namespace bbg
