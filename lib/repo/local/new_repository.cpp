#include "bbg/repo/local/new_repository.h"

namespace bbg {

NewRepository NewRepository::in(const Path& folder, bool bare) {
  const Path whole = std::filesystem::weakly_canonical(std::filesystem::absolute(folder));
  if (std::filesystem::exists(whole) && !std::filesystem::is_directory(whole))
    fail(ErrorKind::invalid_input, whole.string(), " is a file; name a folder instead");
  const Location location = Location::in(whole, bare);
  if (const Location found = Location::find(whole).value_or(location);
      found.light || found.pile != location.pile)
    fail(ErrorKind::invalid_input, "there is already a repository here; it was left as it is");
  return {location, (whole.has_filename() ? whole : whole.parent_path()).filename()};
}

}  // namespace bbg
