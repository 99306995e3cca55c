// Everything that the pile asks of the operating system, so that tests can fail or stop each step.
// Failures are std::system_error.
#pragma once

#include <filesystem>

#include "bbg/pile/record.h"

namespace bbg::pile {

enum class Access { read, append, create_or_append };
enum class Lock { none, shared, exclusive };

/// Tells a file from one that has taken over its name.
struct FileIdentity {
  std::uint64_t device;
  std::uint64_t inode;

  bool operator==(const FileIdentity&) const = default;
};

class File {
 public:
  /// Releases any lock.
  virtual ~File() = default;

  [[nodiscard]] virtual FileIdentity identity() = 0;
  [[nodiscard]] virtual std::uint64_t size() = 0;
  /// Fills `buffer` unless the file ends first. Returns the number of bytes read.
  virtual std::size_t read(std::uint64_t offset, std::span<std::byte> buffer) = 0;
  /// The first `length` bytes, read-only. The mapping may outlive the File.
  [[nodiscard]] virtual std::shared_ptr<const std::byte> map(std::uint64_t length) = 0;
  /// Advice that a mapping's pages need not stay in memory. They can still be read.
  virtual void release(ByteView /*mapping*/) {}

  virtual void append(ByteView bytes) = 0;
  virtual void truncate(std::uint64_t length) = 0;
  virtual void sync() = 0;
  /// Waits for a whole-file advisory lock.
  virtual void lock(Lock lock) = 0;
};

class FileSystem {
 public:
  virtual ~FileSystem() = default;

  [[nodiscard]] virtual std::unique_ptr<File> open(const std::filesystem::path& path, Access access) = 0;
  /// Gives `from` the name of `to` in one step, with its permissions and, where allowed, its owners.
  virtual void replace(const std::filesystem::path& from, const std::filesystem::path& to) = 0;
  /// Makes the name of `file` durable.
  virtual void sync_name(const std::filesystem::path& file) = 0;
};

/// The real one. Safe to share between threads.
[[nodiscard]] FileSystem& posix_file_system();

}  // namespace bbg::pile
