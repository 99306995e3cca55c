// Where a repository's files are.
#pragma once

#include <functional>

#include "bbg/system/file.h"

namespace bbg {

struct Location {
  Path pile;
  /// The index folder. Unset if neither the repository nor the user's cache folder can be written to.
  std::optional<Path> index;
  /// Holds the settings and the staged facts. For a lone pile it is in the cache folder.
  std::optional<Path> home;
  bool bare = false;
  bool light = false;  ///< A light clone, which has witnesses instead of a pile.

  [[nodiscard]] std::optional<Path> catalog() const {
    return index ? std::optional(*index / "pile") : std::nullopt;
  }
  [[nodiscard]] bool is_lone_pile() const { return home != pile.parent_path(); }
  /// The nameservice's database. Nullopt for a lone pile, or if the file neither exists nor could be made.
  [[nodiscard]] std::optional<Path> names() const;
  /// The folder for the erasure-coded shares of files. Throws `io` if there is no place for one.
  [[nodiscard]] Path shares() const;
  [[nodiscard]] Path witnesses() const { return pile.parent_path() / "witnesses"; }
  /// Throws `invalid_input` for a light clone.
  void require_pile() const;

  /// The location of the repository whose top folder is `folder`, whether or not it exists. A bare one has
  /// its files directly in it.
  [[nodiscard]] static Location in(const Path& folder, bool bare = false);

  /// The repository, bare or not, whose top folder is `folder`, or nullopt if there is none.
  [[nodiscard]] static std::optional<Location> find(const Path& folder);

  /// The repository in `start` or the nearest folder above it, or nullopt if there is none.
  [[nodiscard]] static std::optional<Location> discover(const Path& start);

  /// The location of a lone pile: a pile file outside any repository. Its index and settings go in the user's
  /// cache folder, never beside it. Throws `invalid_input` if there is no such file.
  [[nodiscard]] static Location of_pile(const Path& pile);
};

[[nodiscard]] inline Path states_in(const Path& index) {
  return index / "state";
}

/// Makes a repository in `folder`, which must be missing or empty. `fill` writes it elsewhere, and it then
/// appears whole or not at all.
void create_whole(const Path& folder, bool bare, const std::function<void(const Location& draft)>& fill);

/// Throws `invalid_input` if writing to `output` would destroy `source` or the pile of a repository.
void check_output(const Path& output, const Path& source);

/// Whether `folder` can be written to, or could be created.
[[nodiscard]] bool is_writable(const Path& folder);

/// bbg's folder under the XDG `variable`, or else under $HOME/`in_home`. Nullopt if neither variable is set.
[[nodiscard]] std::optional<Path> user_folder(const char* variable, const Path& in_home);

}  // namespace bbg
