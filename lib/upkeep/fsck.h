// Checks a repository without changing its pile.
#pragma once

#include "bbg/repo/commits/replay.h"
#include "bbg/repo/local/location.h"

namespace bbg {

struct FsckReport {
  std::uint64_t blobs = 0;
  std::uint64_t branches = 0;
  std::uint64_t commits = 0;
  std::uint64_t replayed = 0;
  std::uint64_t torn_bytes = 0;  ///< The remains of an interrupted write, which are not damage.
  std::vector<std::string> problems;
  std::uint64_t tags = 0;
};

/// Checks every record's hash, and the signatures and blobs of every branch, tag, commit and signal, and
/// that the files that heads list are there. With `replay`, also recomputes every root from the pile alone,
/// and those files' cids. A damaged index is discarded.
[[nodiscard]] FsckReport fsck(const Location& location, bool replay, const Runtime& runtime);

}  // namespace bbg
