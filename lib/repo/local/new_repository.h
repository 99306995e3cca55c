// Decides where a new repository goes, and what it is called.
#pragma once

#include "bbg/repo/local/location.h"

namespace bbg {

struct NewRepository {
  Location location;
  std::string name;  ///< The name of its top folder.

  /// Writes nothing. Throws `invalid_input` if `folder` is a file, or has a repository of another kind.
  [[nodiscard]] static NewRepository in(const Path& folder, bool bare);
};

}  // namespace bbg
