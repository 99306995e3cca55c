// zstd, for batches in the pile and for compressed input.
#pragma once

#include "bbg/base/codec.h"

namespace bbg {

[[nodiscard]] bool is_zstd(ByteView bytes);

/// Links are mostly unpredictable numbers, on which higher levels gain little.
inline constexpr int quick_level = 1;

[[nodiscard]] ByteWriter compress(ByteView bytes, int level = quick_level);

/// Reads one frame or several. Throws `malformed`, also as soon as the output passes `limit` bytes.
[[nodiscard]] ByteWriter decompress(ByteView compressed, std::uint64_t limit);

/// What bbg compresses may arrive from anyone, so its formats allow only this many bytes for each one sent.
inline constexpr std::uint64_t max_expansion = 64;

/// Pads the result, with a frame that readers skip, if it would otherwise expand by more.
[[nodiscard]] ByteWriter compress_bounded(ByteView bytes, int level = quick_level);

/// As `decompress`, and also refuses what expands by more.
[[nodiscard]] ByteWriter decompress_bounded(ByteView compressed, std::uint64_t limit);

}  // namespace bbg
