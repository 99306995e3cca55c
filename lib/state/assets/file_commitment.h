// What the state records of a file's content, so that single shares of it can be checked.
#pragma once

#include "bbg/base/codec.h"
#include "bbg/crypto/digest.h"
#include "bbg/trible/trible.h"

namespace bbg {

inline constexpr std::uint64_t max_file_size = std::uint64_t{1} << 40;

struct FileCommitment {
  std::uint64_t size = 0;  ///< The content's size in bytes, which decides how it is cut into shares.
  Digest shares_root;      ///< Commits to every share of the erasure-coded content.
  Handle body;             ///< The blob that lists the blobs of the content.

  /// Throws `malformed`.
  [[nodiscard]] static FileCommitment read(ByteReader& in) {
    if (in.u8() != code) fail(ErrorKind::malformed, "a file has an erasure code that this bbg does not know");
    const FileCommitment commitment{in.varint(), in.fixed<Digest>(), in.fixed<Handle>()};
    if (commitment.size > max_file_size) fail(ErrorKind::malformed, "a file is too large");
    return commitment;
  }

  void write(ByteWriter& out) const {
    out.u8(code);
    out.varint(size);
    out.raw(shares_root);
    out.raw(body);
  }

  bool operator==(const FileCommitment&) const = default;

  /// The version of the erasure code and of the layout of shares.
  static constexpr std::uint8_t code = 1;
};

}  // namespace bbg
