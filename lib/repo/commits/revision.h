// Resolves a revision, such as `main~2`, to one commit.
#pragma once

#include <map>

#include "bbg/repo/commits/commit.h"

namespace bbg {

/// The names that a revision may use.
struct Refs {
  BlobSource& blobs;
  std::optional<Handle> head;
  std::map<std::string, std::optional<Handle>, std::less<>> branches;  ///< The tag "v1" is here as "tag:v1".

  /// `head`, and the commit of every branch and tag.
  [[nodiscard]] std::vector<Handle> tips() const;
};

/// Reads HEAD, a branch, REMOTE/BRANCH, a tag, a date, a commit's hash or its first four or more digits, or a
/// root; then any number of `~N` and `^N`, as git does. Throws `invalid_input`.
[[nodiscard]] Commit resolve_revision(const Refs& refs, std::string_view revision);

}  // namespace bbg
