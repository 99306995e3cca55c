// Changes that are waiting for the next commit.
//
// Each step is a file of its own, named by its hash, that holds every blob it needs. So processes can add
// side by side without a lock, and collecting the pile cannot take anything from it. Plain additions have no
// order. From the first step that is anything else, each name starts with a number.
#pragma once

#include "bbg/repo/local/location.h"
#include "bbg/trible/fact_change.h"

namespace bbg {

/// What a step was worked out against, if it depends on the facts that held then.
struct StepBasis {
  Handle commit;
  std::optional<std::string>
      replaced_graph;  ///< It depends on all of this graph, and not only on its entities.

  static auto fields(auto& self) { return std::tie(self.commit, self.replaced_graph); }
};

struct Staged {
  FactPatch facts;
  Bytes signals;  ///< Signed, and end to end.
  std::vector<StepBasis> bases;
};

class Stage {
 public:
  explicit Stage(const Location& location);

  /// Stages one more step, which is durable on return.
  void add(const Staged& step) const;

  /// The names of the steps that are staged now, oldest first.
  [[nodiscard]] std::vector<std::string> list() const;
  /// What the named steps add up to. Throws `damaged` if one is corrupt.
  [[nodiscard]] Staged load(std::span<const std::string> steps) const;
  /// Goes in order, so that after a crash the steps that are left undo nothing of their commit.
  void remove(std::span<const std::string> steps) const;

 private:
  std::optional<Path> folder_;
};

}  // namespace bbg
