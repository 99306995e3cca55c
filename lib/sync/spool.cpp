#include "bbg/sync/spool.h"

#include <unistd.h>

#include <map>

#include "bbg/base/environment.h"
#include "bbg/repo/location.h"

namespace bbg {

std::vector<Handle> Spool::list() const {
  std::vector<Handle> digests;
  for (const std::string& name : names_in(folder_)) {
    if (const std::optional<Handle> digest = Handle::from_hex(name)) digests.push_back(*digest);
  }
  return digests;
}

std::optional<Blob> Spool::find(const Handle& digest) const {
  std::optional<File> file = File::open(folder_ / digest.hex());
  if (!file) return std::nullopt;
  Blob content = Blob::owning(file->read_all());
  if (content.handle == digest) return content;
  remove(digest);
  return std::nullopt;
}

Handle Spool::put(ByteView bytes) const {
  const Handle digest = handle_of(bytes);
  create_folder(folder_);
  replace_file(folder_ / digest.hex(), bytes);
  return digest;
}

void Spool::remove(const Handle& digest) const {
  std::error_code gone;
  std::filesystem::remove(folder_ / digest.hex(), gone);
}

void Spool::trim(std::uint64_t size, std::chrono::hours age) const {
  using Time = std::filesystem::file_time_type;
  std::error_code gone;
  std::multimap<Time, Path, std::greater<>> files;
  for (const std::string& name : names_in(folder_))
    files.emplace(std::filesystem::last_write_time(folder_ / name, gone), folder_ / name);
  for (const auto& [time, file] : files) {
    const std::uint64_t taken = std::filesystem::file_size(file, gone);
    if (gone) continue;
    if (taken > size || time < Time::clock::now() - age) std::filesystem::remove(file, gone);
    size -= std::min(size, taken);
  }
}

void Spool::clear() const {
  std::error_code in_use;
  std::filesystem::remove_all(folder_, in_use);
}

Downloads::Downloads(std::string_view url) : url_(url) {
  const std::optional<Path> cache = user_folder("XDG_CACHE_HOME", ".cache");
  if (cache && is_writable(*cache))
    spool_.emplace(*cache / "downloads" / handle_of(as_bytes(url)).hex().substr(0, 32));
}

std::uint64_t Downloads::size_limit() {
  const auto memory = static_cast<std::uint64_t>(::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE));
  return environment_number("BBG_MAX_DOWNLOAD", 1, INT64_MAX).value_or(memory / 2);
}

void Downloads::keep(ByteView bytes) {
  try {
    if (spool_) spool_->put(bytes);
  } catch (const Error&) {
    forget();
    spool_.reset();
  }
}

void Downloads::forget() const {
  if (spool_) spool_->clear();
}

void Downloads::run(const std::function<void()>& download) const {
  try {
    download();
  } catch (const std::bad_alloc&) {
    forget();
    fail(ErrorKind::io, "what ", url_, " sends does not fit in memory");
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed) throw;
    forget();
    fail(ErrorKind::io, "a bundle from ", url_, " is refused: ", error.what());
  }
}

}  // namespace bbg
