// Facts that have been added but not yet committed.
//
// Each addition is a file of its own, named by its hash, that holds every blob it needs. So processes
// can add side by side without a lock, and collecting the pile cannot take anything from it.
#pragma once

#include "bbg/repo/local/location.h"
#include "bbg/trible/fact_change.h"

namespace bbg {

class Stage {
 public:
  explicit Stage(const Location& location);

  /// Stages `change` as one addition, which is durable on return.
  void add(const FactChange& change) const;

  /// The names of the additions that are staged now.
  [[nodiscard]] std::vector<std::string> list() const;
  /// The union of the named additions. Throws `damaged` if one is corrupt.
  [[nodiscard]] FactChange load(std::span<const std::string> additions) const;
  void remove(std::span<const std::string> additions) const;

 private:
  std::optional<Path> folder_;
};

}  // namespace bbg
