// A folder for the parts of an unfinished transfer, so that it can resume. Each file is named by its hash, so
// none is synced: one that a crash has damaged counts as missing. Any number of threads and processes may
// share a spool.
#pragma once

#include <chrono>

#include "bbg/system/file.h"
#include "bbg/trible/blob.h"

namespace bbg {

class Spool {
 public:
  explicit Spool(Path folder) : folder_(std::move(folder)) {}

  [[nodiscard]] std::vector<Handle> list() const;
  [[nodiscard]] std::optional<Blob> find(const Handle& digest) const;

  Handle put(ByteView bytes) const;
  void remove(const Handle& digest) const;
  /// Keeps the newest files that together fit in `size`, and none older than `age`.
  void trim(std::uint64_t size, std::chrono::hours age) const;
  void clear() const;

 private:
  Path folder_;
};

}  // namespace bbg
