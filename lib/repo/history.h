// Walks over the graph of commits.
#pragma once

#include "bbg/repo/commit.h"

namespace bbg {

/// `tips` and all their ancestors, newest first. Every commit comes before its parents.
[[nodiscard]] std::vector<Commit> history_of(BlobSource& blobs, std::span<const Handle> tips);

}  // namespace bbg
