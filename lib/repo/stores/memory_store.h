// A Store that keeps its blobs and branches in memory.
#pragma once

#include <map>

#include "bbg/repo/stores/store.h"

namespace bbg {

/// Nothing is written to disk, so the contents last only as long as the object does.
class MemoryStore final : public Store {
 public:
  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override { return blobs_.find(handle); }
  void refresh() override {}
  [[nodiscard]] std::vector<BranchPointer> branches() override;
  [[nodiscard]] bool apply(const StoreUpdate& update) override;

 private:
  BlobBuffer blobs_;
  std::map<Id, std::optional<Handle>> branches_;
};

}  // namespace bbg
