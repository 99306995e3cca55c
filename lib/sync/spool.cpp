#include "bbg/sync/spool.h"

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

std::uint64_t Spool::size() const {
  std::uint64_t total = 0;
  for (const std::string& name : names_in(folder_)) {
    std::error_code gone;
    const std::uintmax_t size = std::filesystem::file_size(folder_ / name, gone);
    total += gone ? 0 : size;
  }
  return total;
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

void Spool::remove_older_than(std::chrono::hours age) const {
  const auto oldest = std::filesystem::file_time_type::clock::now() - age;
  for (const std::string& name : names_in(folder_)) {
    std::error_code gone;
    if (std::filesystem::last_write_time(folder_ / name, gone) < oldest)
      std::filesystem::remove(folder_ / name, gone);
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
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed) throw;
    forget();
    fail(ErrorKind::io, "a bundle from ", url_, " is refused: ", error.what());
  }
}

}  // namespace bbg
