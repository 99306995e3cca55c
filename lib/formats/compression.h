// zstd, for batches in the pile and for compressed input.
#pragma once

#include "bbg/base/codec.h"

namespace bbg {

[[nodiscard]] bool is_zstd(ByteView bytes);

[[nodiscard]] ByteWriter compress(ByteView bytes);

/// Reads one frame or several. Throws `malformed`, also as soon as the output passes `limit` bytes.
[[nodiscard]] ByteWriter decompress(ByteView compressed, std::uint64_t limit);

}  // namespace bbg
