#include "bbg/pile/file_system.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <tuple>

namespace bbg::pile {
namespace {

class PosixFile final : public File {
 public:
  PosixFile(std::filesystem::path path, int flags) : path_(std::move(path)) {
    descriptor_ = retry("open", [&] { return ::open(path_.c_str(), flags | O_CLOEXEC, 0666); });
  }
  PosixFile(const PosixFile&) = delete;
  PosixFile& operator=(const PosixFile&) = delete;

  ~PosixFile() override {
    // A mapping would keep the lock alive after the descriptor is closed.
    ::flock(descriptor_, LOCK_UN);
    ::close(descriptor_);
  }

  FileIdentity identity() override {
    const struct stat now = status();
    return {now.st_dev, now.st_ino};
  }

  std::uint64_t size() override { return static_cast<std::uint64_t>(status().st_size); }

  std::size_t read(std::uint64_t offset, std::span<std::byte> buffer) override {
    std::size_t filled = 0;
    while (filled < buffer.size()) {
      const ssize_t count = retry("read", [&] {
        return ::pread(descriptor_, &buffer[filled], buffer.size() - filled,
                       static_cast<off_t>(offset + filled));
      });
      if (count == 0) break;
      filled += static_cast<std::size_t>(count);
    }
    return filled;
  }

  std::shared_ptr<const std::byte> map(std::uint64_t length) override {
    void* start = ::mmap(nullptr, length, PROT_READ, MAP_SHARED, descriptor_, 0);
    if (start == MAP_FAILED) fail("map");
    return {static_cast<std::byte*>(start), [length](std::byte* mapping) { ::munmap(mapping, length); }};
  }

  void release(ByteView mapping) override {
    ::madvise(const_cast<std::byte*>(mapping.data()), mapping.size(), MADV_DONTNEED);
  }

  void append(ByteView bytes) override {
    while (!bytes.empty()) {
      const ssize_t count = retry("write", [&] { return ::write(descriptor_, bytes.data(), bytes.size()); });
      bytes = bytes.subspan(static_cast<std::size_t>(count));
    }
  }

  void truncate(std::uint64_t length) override {
    retry("truncate", [&] { return ::ftruncate(descriptor_, static_cast<off_t>(length)); });
  }

  void sync() override {
    retry("sync", [&] { return ::fsync(descriptor_); });
  }

  void lock(Lock lock) override {
    constexpr std::array operations{LOCK_UN, LOCK_SH, LOCK_EX};
    retry("lock", [&] { return ::flock(descriptor_, operations.at(static_cast<std::size_t>(lock))); });
  }

 private:
  [[noreturn]] void fail(const char* action) const {
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(), "cannot " + (action + (" " + path_.string())));
  }

  template <class Call>
  std::invoke_result_t<Call> retry(const char* action, const Call& call) const {
    const auto result = TEMP_FAILURE_RETRY(call());
    if (result < 0) fail(action);
    return static_cast<std::invoke_result_t<Call>>(result);
  }

  [[nodiscard]] struct stat status() const {
    struct stat now {};
    retry("inspect", [&] { return ::fstat(descriptor_, &now); });
    return now;
  }

  std::filesystem::path path_;
  int descriptor_ = -1;
};

class PosixFileSystem final : public FileSystem {
 public:
  std::unique_ptr<File> open(const std::filesystem::path& path, Access access) override {
    constexpr std::array flags{O_RDONLY, O_WRONLY | O_APPEND, O_WRONLY | O_APPEND | O_CREAT};
    return std::make_unique<PosixFile>(path, flags.at(static_cast<std::size_t>(access)));
  }

  void replace(const std::filesystem::path& from, const std::filesystem::path& to) override {
    if (struct stat old{}; ::stat(to.c_str(), &old) == 0) {
      // Only root may give a file away, but any member of its group may keep it in that group.
      if (::chown(from.c_str(), old.st_uid, old.st_gid) != 0)
        std::ignore = ::chown(from.c_str(), static_cast<uid_t>(-1), old.st_gid);
      std::filesystem::permissions(from, static_cast<std::filesystem::perms>(old.st_mode & ACCESSPERMS));
    }
    std::filesystem::rename(from, to);
  }

  void sync_name(const std::filesystem::path& file) override {
    PosixFile(file.has_parent_path() ? file.parent_path() : ".", O_RDONLY | O_DIRECTORY).sync();
  }
};

}  // namespace

FileSystem& posix_file_system() {
  static PosixFileSystem file_system;
  return file_system;
}

}  // namespace bbg::pile
