#include "bbg/system/file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

namespace bbg {
namespace {

constexpr std::size_t pipe_capacity = std::size_t{64} << 10;
// Below this size one read is cheaper than a mapping and its faults.
constexpr std::size_t smallest_mapping = std::size_t{32} << 10;

[[noreturn]] void fail_on(std::string_view action, const Path& path, ErrorKind kind = ErrorKind::io) {
  const std::string cause = std::generic_category().message(errno);
  fail(kind, "cannot ", action, ' ', path.string(), ": ", cause);
}

template <class Read>
std::size_t fill(std::span<std::byte> buffer, const Path& path, const Read& read_after) {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    const ssize_t count = TEMP_FAILURE_RETRY(read_after(filled));
    if (count < 0) fail_on("read", path);
    if (count == 0) break;
    filled += static_cast<std::size_t>(count);
  }
  return filled;
}

/// Writes `pieces` beside `path` under a name that no other thread uses, and lets `place` give them
/// their final name.
template <class Place>
void write_beside(const Path& path, std::span<const ByteView> pieces, unsigned mode, const Place& place) {
  File draft = File::create(concat(path.string(), '.', ::gettid(), ".tmp"), mode);
  try {
    for (const ByteView piece : pieces) draft.write(piece);
    place(draft);
  } catch (...) {
    ::unlink(draft.path().c_str());
    throw;
  }
}

void rename_over(const Path& draft, const Path& path) {
  if (::rename(draft.c_str(), path.c_str()) != 0) fail_on("replace", path);
}

void sync_folder(const Path& path) {
  std::optional<File> folder = File::open(path.empty() ? "." : path);
  if (!folder) fail_on("open", path);
  folder->sync();
}

}  // namespace

std::optional<File> File::open(const Path& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor >= 0) return File(descriptor, path);
  if (errno != ENOENT && errno != ENOTDIR) fail_on("open", path);
  return std::nullopt;
}

File File::open_input(const Path& path, const SizeLimit& limit) {
  const bool piped = path == "-";
  const int descriptor = piped ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_on("open", path, ErrorKind::invalid_input);
  File file(descriptor, piped ? "standard input" : path);
  struct stat status {};
  if (::fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
    fail(ErrorKind::invalid_input, file.path().string(), " is a folder; name a file instead");
  }
  file.limit_ = limit;
  file.check_limit(file.size().value_or(0));
  return file;
}

void File::check_limit(std::uint64_t size) const {
  if (size <= limit_.bytes) return;
  const bool in_gibibytes = limit_.bytes % (1U << 30) == 0;
  fail(ErrorKind::over_limit, path_.string(), " is too large: ", limit_.kind, " has at most ",
       limit_.bytes >> (in_gibibytes ? 30 : 20), in_gibibytes ? " GiB" : " MiB");
}

File File::create(const Path& path, unsigned mode) {
  const int descriptor = ::open(path.c_str(), O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, mode);
  if (descriptor < 0) fail_on("create", path);
  return {descriptor, path};
}

File::File(File&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)),
      path_(std::move(other.path_)),
      limit_(other.limit_) {}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(path_, other.path_);
  std::swap(limit_, other.limit_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::optional<std::uint64_t> File::size() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) fail_on("inspect", path_);
  if (!S_ISREG(status.st_mode) || ::lseek(descriptor_, 0, SEEK_CUR) != 0) return std::nullopt;
  return status.st_size;
}

std::size_t File::read(std::span<std::byte> buffer) {
  return fill(buffer, path_,
              [&](std::size_t done) { return ::read(descriptor_, &buffer[done], buffer.size() - done); });
}

std::size_t File::read_at(std::uint64_t offset, std::span<std::byte> buffer) const {
  return fill(buffer, path_, [&](std::size_t done) {
    return ::pread(descriptor_, &buffer[done], buffer.size() - done, static_cast<off_t>(offset + done));
  });
}

ByteWriter File::read_all() {
  ByteWriter bytes;
  for (std::size_t wanted = size().value_or(0) + 1;; wanted = pipe_capacity) {
    const std::size_t count = read({bytes.extend(wanted), wanted});
    bytes.truncate(bytes.size() - wanted + count);
    check_limit(bytes.size());
    if (count < wanted) return bytes;
  }
}

void File::write(ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count = TEMP_FAILURE_RETRY(::write(descriptor_, bytes.data(), bytes.size()));
    if (count < 0) fail_on("write", path_);
    bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
}

void File::sync() {
  if (::fsync(descriptor_) != 0) fail_on("sync", path_);
}

void File::lock() {
  if (TEMP_FAILURE_RETRY(::flock(descriptor_, LOCK_EX)) != 0) fail_on("lock", path_);
}

bool File::try_lock() {
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return true;
  if (errno != EWOULDBLOCK) fail_on("lock", path_);
  return false;
}

FileBytes::FileBytes(File& file) {
  const std::uint64_t size = file.size().value_or(0);
  if (size < smallest_mapping) {
    memory_ = file.read_all();
    return;
  }
  void* mapping = ::mmap(nullptr, size, PROT_READ, MAP_SHARED, file.descriptor_, 0);
  if (mapping == MAP_FAILED) fail_on("map", file.path());
  mapping_ = {static_cast<std::byte*>(mapping), size};
}

FileBytes::FileBytes(FileBytes&& other) noexcept
    : mapping_(std::exchange(other.mapping_, {})), memory_(std::move(other.memory_)) {}

FileBytes& FileBytes::operator=(FileBytes&& other) noexcept {
  std::swap(mapping_, other.mapping_);
  std::swap(memory_, other.memory_);
  return *this;
}

FileBytes::~FileBytes() {
  if (!mapping_.empty()) ::munmap(mapping_.data(), mapping_.size());
}

TemporaryFolder::TemporaryFolder(const Path& parent) {
  std::string name = parent / "bbg-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) fail_on("create a folder in", parent);
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void replace_file(const Path& path, ByteView bytes) {
  write_beside(path, {&bytes, 1}, 0666, [&](const File& draft) { rename_over(draft.path(), path); });
}

void replace_file_durably(const Path& path, ByteView bytes) {
  write_beside(path, {&bytes, 1}, 0666, [&](File& draft) {
    draft.sync();
    rename_durably(draft.path(), path);
  });
}

void rename_durably(const Path& from, const Path& to) {
  rename_over(from, to);
  sync_folder(to.parent_path());
}

bool create_file_once(const Path& path, std::span<const ByteView> pieces, unsigned mode) {
  bool created = false;
  write_beside(path, pieces, mode, [&](File& draft) {
    draft.sync();
    created = ::link(draft.path().c_str(), path.c_str()) == 0;
    if (!created && errno != EEXIST) fail_on("create", path);
    ::unlink(draft.path().c_str());
  });
  sync_folder(path.parent_path());
  return created;
}

bool remove_file(const Path& path) {
  if (::unlink(path.c_str()) != 0) {
    if (errno == ENOENT) return false;
    fail_on("remove", path);
  }
  sync_folder(path.parent_path());
  return true;
}

std::vector<std::string> names_in(const Path& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error))
    names.push_back(entry.path().filename());
  if (error && error != std::errc::no_such_file_or_directory) {
    fail(ErrorKind::io, "cannot list ", folder.string(), ": ", error.message());
  }
  std::ranges::sort(names);
  return names;
}

void create_folder(const Path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) fail(ErrorKind::io, "cannot create ", path.string(), ": ", error.message());
}

void create_durable_folder(const Path& path) {
  std::error_code unknown;
  if (path.empty() || std::filesystem::is_directory(path, unknown)) return;
  create_durable_folder(path.parent_path());
  create_folder(path);
  sync_folder(path.parent_path());
}

File open_folder_lock(const Path& folder) {
  create_folder(folder);
  return File::create(folder / lock_name);
}

File lock_folder(const Path& folder) {
  File file = open_folder_lock(folder);
  file.lock();
  return file;
}

}  // namespace bbg
