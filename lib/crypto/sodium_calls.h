// What every call into libsodium needs. Internal.
#pragma once

#include <sodium.h>

#include <cstddef>

#include "bbg/base/error.h"

namespace bbg {

inline void start_sodium() {
  static const bool started = ::sodium_init() >= 0;
  if (!started) fail(ErrorKind::io, "cannot start libsodium");
}

inline const unsigned char* unsigned_chars(const std::byte* bytes) {
  return reinterpret_cast<const unsigned char*>(bytes);
}

inline unsigned char* unsigned_chars(std::byte* bytes) {
  return reinterpret_cast<unsigned char*>(bytes);
}

}  // namespace bbg
