// Says which links a signal that a merge skips would have added or taken back.
#pragma once

#include "bbg/repo/commits/commit.h"
#include "bbg/state/commit/admission.h"

namespace bbg {

/// Appends the first few of those links to each reason in `skipped`. `merged` are the commits that the
/// signals came from, and `state` gives names to the ends of links that are taken back. The rules cannot do
/// this themselves, or a proof of the merge would have to carry those names.
void name_skipped_links(BlobSource& blobs, std::span<const Commit> merged, const HashSuite& suite,
                        StateReader& state, std::span<Rejection> skipped);

}  // namespace bbg
