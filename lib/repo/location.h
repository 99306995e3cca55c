// Where a repository's files are.
#pragma once

#include "bbg/base/file.h"

namespace bbg {

struct Location {
  Path pile;
  /// Nothing if neither the repository nor the user's cache folder can be written to.
  std::optional<Path> index;

  /// The two parts of the index.
  [[nodiscard]] std::optional<Path> catalog() const {
    return index ? std::optional(*index / "pile") : std::nullopt;
  }
  [[nodiscard]] std::optional<Path> states() const {
    return index ? std::optional(*index / "state") : std::nullopt;
  }

  /// Of the repository whose top folder is `folder`, whether or not it exists.
  [[nodiscard]] static Location in(const Path& folder);

  /// Of the repository in `start` or the nearest folder above it.
  [[nodiscard]] static std::optional<Location> discover(const Path& start);

  /// Of a lone pile, which is never written beside. Throws `invalid_input` if there is no such file.
  [[nodiscard]] static Location of_pile(const Path& pile);
};

/// bbg's folder under the XDG `variable`, or else under `in_home`. Nothing if neither is known.
[[nodiscard]] std::optional<Path> user_folder(const char* variable, const Path& in_home);

}  // namespace bbg
