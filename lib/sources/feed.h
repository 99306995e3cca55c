// Turns commits into the entries of a source. Internal.
#pragma once

#include <atomic>

#include "bbg/repo/repository.h"
#include "bbg/sources/source_index.h"

namespace bbg {

struct Fed {
  std::uint64_t commits = 0;
  std::uint64_t added = 0;
  std::uint64_t skipped = 0;          ///< Entries that the index could not use.
  bool has_changeable_names = false;  ///< A later commit could change how one of the facts reads.
};

/// Gives `index` what `config` chooses from the commits in the history of `head` that are not in that of
/// `known`, less the facts that no longer hold. No fact may have gone since `known`. If `known` is on the
/// chain of first parents, that order is the rest of what feeding all of them would have. `keep_alive` is
/// called many times a second.
[[nodiscard]] Fed feed(Repository& repository, const std::optional<Handle>& known, const Commit& head,
                       const SourceConfig& config, SourceIndex& index,
                       const std::function<void()>& keep_alive);

/// Throws `over_limit` if there is a flag and it is set.
inline void stop_if(const std::atomic<bool>* is_cancelled) {
  if (is_cancelled != nullptr && *is_cancelled) fail(ErrorKind::over_limit, "indexing was interrupted");
}

/// As `is_ancestor`, but false if one of the two went with a deleted branch.
[[nodiscard]] bool leads_to(BlobSource& blobs, const Handle& older, const Handle& newer);

/// Whether a fact that holds at `older` is in no graph at `newer`.
[[nodiscard]] bool loses_facts(Repository& repository, const Commit& older, const Commit& newer);

/// Whether `newer` has a new label for an id that a fact of `older` uses.
[[nodiscard]] bool renames_facts(Repository& repository, const Commit& older, const Commit& newer);

}  // namespace bbg
