// The facts of commits, read from the pile alone. This works on commits of the Rust crate too.
#pragma once

#include "bbg/repo/commits/commit.h"
#include "bbg/trible/fact_change.h"

namespace bbg {

/// The union of the commits' contents, sorted. That is all that they added, even if it was later removed.
[[nodiscard]] Tribles facts_of(BlobSource& blobs, std::span<const Commit> commits);

/// The facts that the history of `after` ever added, and that of none of `before` did. They are sorted.
[[nodiscard]] Tribles facts_added(BlobSource& blobs, std::span<const Handle> before, const Handle& after);

/// The labels (names of ids) in the history of `tips`, as find_labels gives them.
[[nodiscard]] LargeVector<LabelledId> labels_of(BlobSource& blobs, std::span<const Handle> tips);

/// Passes `facts` to `sink`, by entity name and then attribute name. Names come from the history of `tips`.
void name_facts(BlobSource& blobs, std::span<const Handle> tips, std::span<const Trible> facts,
                FactSink& sink);

}  // namespace bbg
