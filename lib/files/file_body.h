// A file's body: the blob, named by the file's commitment, that lists the chunks of its content. It repeats
// the Merkle roots of each square's rows and columns, so that those survive the loss of any shares.
#pragma once

#include "bbg/shares/share_commitment.h"
#include "bbg/trible/blob.h"

namespace bbg {

struct FileBody {
  std::uint64_t size = 0;
  std::vector<std::vector<Handle>> chunks;  ///< By square: the content of each of its first k rows.
  std::vector<LineRoots> roots;             ///< By square.

  /// Throws `damaged` if the body is missing, or belongs to a file of another size.
  [[nodiscard]] static FileBody read(BlobSource& blobs, const FileCommitment& file);
  [[nodiscard]] Bytes encode() const;
};

/// The handles of a file's body and of its chunks. If the body is missing, only the body's handle.
[[nodiscard]] std::vector<Handle> blobs_of_file(BlobSource& blobs, const FileCommitment& file);

}  // namespace bbg
