#pragma once

#include "bbg/base/bytes.h"

namespace bbg {

using Digest = FixedBytes<32, struct DigestTag>;

/// One of many independent messages to hash, and where its 32 bytes of digest go.
struct HashJob {
  ByteView message;
  std::byte* digest;
};

}  // namespace bbg
