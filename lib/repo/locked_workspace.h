// A Workspace on the current branch that makes other local writers wait, so that they queue and do not
// conflict.
#pragma once

#include "bbg/repo/workspace.h"

namespace bbg {

class LockedWorkspace {
 public:
  /// Waits for the writers that came first. Keeps a reference to `repository`.
  LockedWorkspace(Repository& repository, const Author& author)
      : lock_(repository.take_turn()), workspace_(repository, repository.current_branch().name, author) {}

  [[nodiscard]] Workspace& workspace() { return workspace_; }

 private:
  File lock_;
  Workspace workspace_;
};

}  // namespace bbg
