#include "bbg/sync/remotes/downloads.h"

#include <unistd.h>

#include "bbg/repo/local/location.h"
#include "bbg/system/environment.h"

namespace bbg {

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
