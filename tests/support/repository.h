// Short ways to commit, for tests that need a history.
#pragma once

#include "bbg/repo/workspace.h"

#include "support/graph.h"

namespace bbg::test {

void commit_links(Workspace& workspace, const Links& links);
/// Commits (entity, "says", text).
void commit_fact(Workspace& workspace, std::string_view entity, std::string_view text);

/// Points the current branch at a commit that `forge` makes from its head. `blobs` starts with the
/// head's checkpoint and content.
void publish_forgery(Repository& repository, const std::function<Commit(Commit, BlobBuffer& blobs)>& forge);

/// A workspace on the default branch, with the first test key and a fixed clock.
Workspace workspace_of(Repository& repository);
Author author();

}  // namespace bbg::test
