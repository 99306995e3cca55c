// A staged `--update`, `--replace` or `rm` is a difference from the facts of its moment. After a switch, a
// merge or a pull, that difference may no longer give what was asked for.
#pragma once

#include "bbg/repo/local/stage.h"
#include "bbg/repo/repository.h"

namespace bbg {

/// Whether the current branch differs, in what `staged` depends on, from the commits that it was staged on.
[[nodiscard]] bool is_stale(Repository& repository, const Staged& staged);

}  // namespace bbg
