// Preloaded into bbg by the crash tests. Before each operation that changes a file, it tells the test on one
// pipe and waits for the answer on another, which may be that the disk is full.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <string>

namespace {

bool is_allowed(const char* operation, int descriptor) {
  static const char* const questions = std::getenv("BBG_QUESTIONS_FD");
  static const char* const answers = std::getenv("BBG_ANSWERS_FD");
  static std::mutex turn;
  if (questions == nullptr || answers == nullptr) return true;
  const std::lock_guard lock(turn);
  const std::string line = std::string(operation) + ' ' + std::to_string(descriptor) + '\n';
  char answer = 0;
  // NOLINTBEGIN(clang-analyzer-unix.BlockInCriticalSection): other threads are meant to wait too
  if (::syscall(SYS_write, std::stoi(questions), line.data(), line.size()) < 0 ||
      ::read(std::stoi(answers), &answer, 1) != 1)
    std::abort();
  // NOLINTEND(clang-analyzer-unix.BlockInCriticalSection)
  return answer == 'y';
}

template <class... Arguments>
long asking(const char* function, const char* operation, int descriptor, Arguments... arguments) {
  if (!is_allowed(operation, descriptor)) {
    errno = ENOSPC;
    return -1;
  }
  return reinterpret_cast<long (*)(Arguments...)>(::dlsym(RTLD_NEXT, function))(arguments...);
}

int open_asking(const char* function, const char* path, int flags, std::va_list rest) {
  const mode_t mode = (flags & O_CREAT) != 0 ? va_arg(rest, mode_t) : 0;
  const bool is_new = (flags & O_CREAT) != 0 && ::access(path, F_OK) != 0;
  if (!is_new && (flags & O_TRUNC) == 0)
    return static_cast<int>(::syscall(SYS_openat, AT_FDCWD, path, flags, mode));
  return static_cast<int>(asking(function, is_new ? "grow" : "change", -1, path, flags, mode));
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved
extern "C" {

int open(const char* path, int flags, ...) {
  std::va_list rest;
  va_start(rest, flags);
  const int descriptor = open_asking("open", path, flags, rest);
  va_end(rest);
  return descriptor;
}
[[gnu::alias("open")]] int open64(const char* path, int flags, ...);

ssize_t write(int file, const void* bytes, size_t size) {
  return asking("write", file > STDERR_FILENO ? "grow" : "print", file, file, bytes, size);
}

ssize_t pwrite(int file, const void* bytes, size_t size, off_t offset) {
  const ssize_t written = asking("pwrite", "grow", file, file, bytes, size, offset);
  if (written >= 0 && (::fcntl(file, F_GETFL) & O_DSYNC) != 0) is_allowed("sync", file);
  return written;
}
[[gnu::alias("pwrite")]] ssize_t pwrite64(int file, const void* bytes, size_t size, off64_t offset);

int ftruncate(int file, off_t size) noexcept {
  return static_cast<int>(asking("ftruncate", "change", file, file, size));
}
[[gnu::alias("ftruncate")]] int ftruncate64(int file, off64_t size) noexcept;

int fsync(int file) {
  return static_cast<int>(asking("fsync", "sync", file, file));
}
[[gnu::alias("fsync")]] int fdatasync(int file);

int mkdir(const char* path, mode_t mode) noexcept {
  return static_cast<int>(asking("mkdir", ::access(path, F_OK) == 0 ? "change" : "grow", -1, path, mode));
}

int link(const char* from, const char* to) noexcept {
  return static_cast<int>(asking("link", "grow", -1, from, to));
}

int rename(const char* from, const char* to) noexcept {
  return static_cast<int>(asking("rename", "change", -1, from, to));
}

int remove(const char* path) noexcept {
  return static_cast<int>(asking("remove", "change", -1, path));
}

int unlink(const char* path) noexcept {
  return static_cast<int>(asking("unlink", "change", -1, path));
}

int unlinkat(int folder, const char* path, int flags) noexcept {
  return static_cast<int>(asking("unlinkat", "change", -1, folder, path, flags));
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
