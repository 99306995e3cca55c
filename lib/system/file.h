// Ordinary files: inputs, proofs, keys and the index. The pile has a file interface of its own.
// Failures are Errors of kind `io` that name the path.
#pragma once

#include <filesystem>
#include <optional>

#include "bbg/base/codec.h"

namespace bbg {

using Path = std::filesystem::path;

/// The most bytes that one kind of input may have. It should be whole MiB, which is how messages show it.
struct SizeLimit {
  std::uint64_t bytes = UINT64_MAX;
  std::string_view kind;  ///< For messages, such as "a proof".
};

/// For links, facts and other data that is processed in memory.
inline constexpr SizeLimit data_limit{std::uint64_t{8} << 30, "one input file"};
/// For a file that stands in for a command-line argument.
inline constexpr SizeLimit argument_limit{std::uint64_t{16} << 20, "an argument"};

/// An open file descriptor.
class File {
 public:
  /// Opens for reading, or returns nullopt if there is no such file.
  [[nodiscard]] static std::optional<File> open(const Path& path);
  /// Opens a file that the user named, or standard input for "-". Failure is `invalid_input`.
  /// Throws `over_limit` if it is larger than `limit`; for a pipe, `read_all` does that.
  [[nodiscard]] static File open_input(const Path& path, const SizeLimit& limit = {});
  /// Opens for reading and writing, creating the file or emptying it.
  [[nodiscard]] static File create(const Path& path, unsigned mode = 0666);

  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File();

  [[nodiscard]] const Path& path() const { return path_; }
  /// The size of a regular file whose position is at its start. Otherwise nullopt, as for a pipe or a
  /// terminal.
  [[nodiscard]] std::optional<std::uint64_t> size() const;

  /// Fills `buffer` unless the file ends first. Returns the number of bytes read.
  std::size_t read(std::span<std::byte> buffer);
  /// Like `read`, but from `offset` and without moving the file's position. Threads may call it at once.
  std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) const;
  [[nodiscard]] ByteWriter read_all();
  void write(ByteView bytes);
  void sync();

  /// Takes the exclusive advisory lock, which lasts until the file is closed.
  void lock();
  [[nodiscard]] bool try_lock();

 private:
  friend class FileBytes;
  File(int descriptor, Path path) : descriptor_(descriptor), path_(std::move(path)) {}

  void check_limit(std::uint64_t size) const;

  int descriptor_;
  Path path_;
  SizeLimit limit_;
};

/// All the bytes of a file: mapped where possible, and otherwise read into memory.
class FileBytes {
 public:
  explicit FileBytes(File& file);
  explicit FileBytes(ByteWriter bytes) : memory_(std::move(bytes)) {}
  FileBytes(FileBytes&& other) noexcept;
  FileBytes& operator=(FileBytes&& other) noexcept;
  ~FileBytes();

  [[nodiscard]] ByteView view() const { return mapping_.empty() ? memory_.view() : mapping_; }

 private:
  std::span<std::byte> mapping_;
  ByteWriter memory_;
};

/// A new, private folder under `parent`, removed with its contents on destruction.
class TemporaryFolder {
 public:
  explicit TemporaryFolder(const Path& parent = std::filesystem::temp_directory_path());
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const Path& path() const { return path_; }

 private:
  Path path_;
};

/// Replaces `path` in one step, so that readers see the old bytes or the new. Does not sync.
void replace_file(const Path& path, ByteView bytes);

/// Like `replace_file`, but syncs, so that the new bytes survive a crash.
void replace_file_durably(const Path& path, ByteView bytes);

/// Durably creates `path` with all of `pieces` or not at all. False if it already exists.
bool create_file_once(const Path& path, std::span<const ByteView> pieces, unsigned mode = 0666);

/// Renames a file or a folder, durably.
void rename_durably(const Path& from, const Path& to);

/// Durably removes `path`. False if it does not exist.
bool remove_file(const Path& path);

/// The names in a folder, in order; none if it does not exist.
[[nodiscard]] std::vector<std::string> names_in(const Path& folder);

/// Creates `path` and any missing parents.
void create_folder(const Path& path);

/// Like `create_folder`, but each folder that it creates survives a crash.
void create_durable_folder(const Path& path);

/// The file that `lock_folder` keeps in a folder.
inline constexpr std::string_view lock_name = "lock";

/// Opens a folder's lock file without locking it, creating the folder if need be.
[[nodiscard]] File open_folder_lock(const Path& folder);

/// Opens a folder's lock file and waits for the lock, which lasts as long as the File.
[[nodiscard]] File lock_folder(const Path& folder);

}  // namespace bbg
