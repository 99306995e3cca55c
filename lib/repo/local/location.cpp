#include "bbg/repo/local/location.h"

#include <unistd.h>

#include "bbg/system/environment.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

constexpr std::string_view pile_name = "data.pile";
constexpr std::string_view scratch_name = ".bbg-clone";

bool is_file(const Path& path) {
  std::error_code unknown;
  return std::filesystem::is_regular_file(path, unknown);
}

std::string short_digest_of(const Path& path) {
  return handle_of(as_bytes(path.native())).hex().substr(0, 32);
}

/// A locked folder, which is removed on destruction. Its name is fixed, so the next attempt clears away what
/// one that was killed has left.
class Scratch {
 public:
  explicit Scratch(const Path& path) : folder_(lock(path)) {
    for (const std::string& name : names_in(path)) std::filesystem::remove_all(path / name);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code left_for_next_time;
    std::filesystem::remove_all(path(), left_for_next_time);
  }

  [[nodiscard]] const Path& path() const { return folder_.path(); }

 private:
  static File lock(const Path& path) {
    create_durable_folder(path);
    std::optional<File> folder = File::open(path);
    if (!folder || !folder->try_lock())
      fail(ErrorKind::invalid_input, "another clone into that folder is under way");
    return std::move(*folder);
  }

  File folder_;
};

[[noreturn]] void refuse_to_fill(const Path& folder) {
  fail(ErrorKind::invalid_input, folder.string(), " already exists and is not empty; name another folder");
}

std::optional<Path> cache_of(const Path& pile) {
  const std::optional<Path> cache = user_folder("XDG_CACHE_HOME", ".cache");
  if (!cache) return std::nullopt;
  const Path folder = *cache / short_digest_of(pile);
  return is_writable(folder) ? std::optional(folder) : std::nullopt;
}

}  // namespace

std::optional<Path> Location::names() const {
  const Path file = pile.parent_path() / "names.sqlite";
  return !is_lone_pile() && (is_file(file) || is_writable(pile.parent_path())) ? std::optional(file)
                                                                               : std::nullopt;
}

Path Location::shares() const {
  std::error_code unknown;
  if (home && (!index || std::filesystem::exists(*home / "shares", unknown))) return *home / "shares";
  if (index) return index->parent_path() / "shares";
  fail(ErrorKind::io,
       "there is nowhere to keep the shares of files; set XDG_CACHE_HOME to a writable folder");
}

void Location::require_pile() const {
  if (!light) return;
  fail(ErrorKind::invalid_input, pile.parent_path().parent_path().string(),
       " is a light clone, which has only the claims that it follows; this needs a full one, made without "
       "--light");
}

Location Location::in(const Path& folder, bool bare) {
  const Path pile = std::filesystem::absolute(bare ? folder : folder / ".bbg") / pile_name;
  const Path home = pile.parent_path();
  const std::optional<Path> writable = is_writable(home / "index") ? home : cache_of(pile);
  return {pile, writable ? std::optional(*writable / "index") : std::nullopt, home, bare};
}

std::optional<Location> Location::find(const Path& folder) {
  if (is_file(folder / ".bbg" / pile_name)) return in(folder);
  if (Location clone = in(folder); is_file(clone.witnesses())) {
    clone.light = true;
    return clone;
  }
  // A pile that merely lies in some folder is not a repository; `init` also writes HEAD.
  if (!is_file(folder / pile_name) || !is_file(folder / "HEAD")) return std::nullopt;
  const Path resolved = std::filesystem::canonical(folder);
  return resolved.filename() == ".bbg" ? in(resolved.parent_path()) : in(folder, true);
}

std::optional<Location> Location::discover(const Path& start) {
  for (Path folder = std::filesystem::absolute(start);; folder = folder.parent_path()) {
    if (std::optional<Location> found = find(folder)) return found;
    if (!folder.has_relative_path()) return std::nullopt;
  }
}

Location Location::of_pile(const Path& pile) {
  if (!is_file(pile)) fail(ErrorKind::invalid_input, "there is no pile file ", pile.string());
  const Path resolved = std::filesystem::canonical(pile);
  const std::optional<Path> cache = cache_of(resolved);
  return {resolved, cache ? std::optional(*cache / "index") : std::nullopt, cache};
}

void create_whole(const Path& folder, bool bare, const std::function<void(const Location& draft)>& fill) {
  Path target = std::filesystem::weakly_canonical(std::filesystem::absolute(folder));
  if (!target.has_filename()) target = target.parent_path();
  const bool exists = std::filesystem::exists(target);
  if (exists && !std::filesystem::is_directory(target)) refuse_to_fill(target);

  // A folder that exists may be someone's working folder, so it is filled rather than replaced.
  const bool inside = exists && !bare;
  const Scratch scratch(inside ? target / scratch_name
                               : target.parent_path() / concat(scratch_name, '-', short_digest_of(target)));
  if (names_in(target).size() > (inside ? 1 : 0)) refuse_to_fill(target);
  const Path draft = scratch.path() / "draft";
  fill(Location::in(draft, bare));
  rename_durably(inside ? draft / ".bbg" : draft, inside ? target / ".bbg" : target);
}

void check_output(const Path& output, const Path& source) {
  if (!is_file(output)) return;
  const std::optional<Location> owner = Location::find(std::filesystem::canonical(output).parent_path());
  std::error_code missing;
  if (std::filesystem::equivalent(output, source, missing) ||
      (owner && std::filesystem::equivalent(output, owner->pile, missing))) {
    fail(ErrorKind::invalid_input, output.string(),
         " is a pile in use, and its history would be lost; name another file");
  }
}

bool is_writable(const Path& folder) {
  if (::access(folder.c_str(), W_OK | X_OK) == 0) return true;
  return errno == ENOENT && folder.has_relative_path() && is_writable(folder.parent_path());
}

std::optional<Path> user_folder(const char* variable, const Path& in_home) {
  const auto folder_in = [](const char* name) {
    const std::optional<std::string> value = environment_variable(name);
    return value ? std::optional(std::filesystem::absolute(*value)) : std::nullopt;
  };
  if (const std::optional<Path> base = folder_in(variable)) return *base / "bbg";
  if (const std::optional<Path> home = folder_in("HOME")) return *home / in_home / "bbg";
  return std::nullopt;
}

}  // namespace bbg
