// The blob that a file's commitment names as its body. It lists the blobs of the content, and repeats the
// roots of the lines, so that those survive the loss of any shares.
#pragma once

#include "bbg/shares/share_commitment.h"
#include "bbg/trible/blob.h"

namespace bbg {

struct FileBody {
  std::uint64_t size = 0;
  std::vector<std::vector<Handle>> chunks;  ///< By square: the content of each of its first k rows.
  std::vector<LineRoots> roots;             ///< By square.

  /// Throws `damaged` if it is missing, or is not that of a file of this size.
  [[nodiscard]] static FileBody read(BlobSource& blobs, const FileCommitment& file);
  [[nodiscard]] Bytes encode() const;
};

/// The handles of the body and of its chunks; only the first if the body is missing.
[[nodiscard]] std::vector<Handle> blobs_of_file(BlobSource& blobs, const FileCommitment& file);

}  // namespace bbg
