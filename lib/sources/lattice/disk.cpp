#include "bbg/sources/lattice/disk.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace bbg::lattice {
namespace {

/// Returns 0, or the number of the error.
int write_in_place(int descriptor, const pile::FileIdentity& file, std::uint64_t offset, ByteView bytes) {
  struct stat status {};
  if (::fstat(descriptor, &status) != 0) return errno;
  if (pile::FileIdentity{status.st_dev, status.st_ino} != file) return ESTALE;
  const ssize_t written =
      TEMP_FAILURE_RETRY(::pwrite(descriptor, bytes.data(), bytes.size(), static_cast<off_t>(offset)));
  if (written < 0) return errno;
  return std::cmp_equal(written, bytes.size()) ? 0 : EIO;
}

}  // namespace

void Disk::overwrite(const Path& path, const pile::FileIdentity& file, std::uint64_t offset, ByteView bytes) {
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_DSYNC | O_CLOEXEC);
  const int error = descriptor < 0 ? errno : write_in_place(descriptor, file, offset, bytes);
  if (descriptor >= 0) ::close(descriptor);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot write " + path.string());
}

Disk& real_disk() {
  static Disk disk;
  return disk;
}

}  // namespace bbg::lattice
