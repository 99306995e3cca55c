// Draws a history as `git log --graph` does: one lane for each commit that is still awaited.
#pragma once

#include "bbg/trible/trible.h"

namespace bbg::cli {

class Lanes {
 public:
  /// Commits must come before their parents. The first row holds the commit's mark, and is followed
  /// by those that lead the lanes to their new places.
  [[nodiscard]] std::vector<std::string> draw(const Handle& commit, std::span<const Handle> parents);

 private:
  std::vector<Handle> awaited_;
};

}  // namespace bbg::cli
