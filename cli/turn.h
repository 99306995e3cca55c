#pragma once

#include "bbg/repo/workspace.h"

namespace bbg::cli {

/// A workspace on the current branch. Other local writers queue for as long as it lasts.
class Turn {
 public:
  /// Waits for those that came first. `repository` must outlive it.
  Turn(Repository& repository, const Author& author)
      : lock_(repository.take_turn()), workspace_(repository, repository.current_branch().name, author) {}

  [[nodiscard]] Workspace& workspace() { return workspace_; }

 private:
  File lock_;
  Workspace workspace_;
};

}  // namespace bbg::cli
