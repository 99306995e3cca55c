// Everything that a paged lattice file asks of the operating system, so that tests can stop each step.
// Failures are std::system_error.
#pragma once

#include "bbg/pile/file_system.h"
#include "bbg/system/file.h"

namespace bbg::lattice {

class Disk {
 public:
  virtual ~Disk() = default;

  [[nodiscard]] virtual pile::FileSystem& files() { return pile::posix_file_system(); }
  /// Durably changes bytes in place, which a pile never does. Fails if `path` no longer names `file`.
  virtual void overwrite(const Path& path, const pile::FileIdentity& file, std::uint64_t offset,
                         ByteView bytes);
};

/// Safe to share between threads.
[[nodiscard]] Disk& real_disk();

}  // namespace bbg::lattice
