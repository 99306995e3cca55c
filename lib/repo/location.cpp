#include "bbg/repo/location.h"

#include <unistd.h>

#include <cstdlib>

#include "bbg/trible/value.h"

namespace bbg {
namespace {

bool is_file(const Path& path) {
  std::error_code unknown;
  return std::filesystem::is_regular_file(path, unknown);
}

/// Whether `folder` can be written to, or could be created.
bool is_writable(const Path& folder) {
  if (::access(folder.c_str(), W_OK | X_OK) == 0) return true;
  return errno == ENOENT && folder.has_relative_path() && is_writable(folder.parent_path());
}

std::optional<Path> cached_index_of(const Path& pile) {
  const std::optional<Path> cache = user_folder("XDG_CACHE_HOME", ".cache");
  if (!cache) return std::nullopt;
  const Path index = *cache / handle_of(as_bytes(pile.native())).hex().substr(0, 32);
  return is_writable(index) ? std::optional(index) : std::nullopt;
}

}  // namespace

Location Location::in(const Path& folder) {
  const Path home = std::filesystem::absolute(folder) / ".bbg";
  const Path pile = home / "data.pile";
  return {pile, is_writable(home / "index") ? home / "index" : cached_index_of(pile)};
}

std::optional<Location> Location::discover(const Path& start) {
  for (Path folder = std::filesystem::absolute(start);; folder = folder.parent_path()) {
    if (is_file(folder / ".bbg" / "data.pile")) return in(folder);
    if (!folder.has_relative_path()) return std::nullopt;
  }
}

Location Location::of_pile(const Path& pile) {
  if (!is_file(pile)) fail(ErrorKind::invalid_input, "there is no pile file ", pile.string());
  const Path resolved = std::filesystem::canonical(pile);
  return {resolved, cached_index_of(resolved)};
}

std::optional<Path> user_folder(const char* variable, const Path& in_home) {
  const auto folder_in = [](const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr && *value != '\0' ? std::optional(std::filesystem::absolute(value))
                                              : std::nullopt;
  };
  if (const std::optional<Path> base = folder_in(variable)) return *base / "bbg";
  if (const std::optional<Path> home = folder_in("HOME")) return *home / in_home / "bbg";
  return std::nullopt;
}

}  // namespace bbg
