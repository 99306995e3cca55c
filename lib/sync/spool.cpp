#include "bbg/sync/spool.h"

#include <map>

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

}  // namespace bbg
