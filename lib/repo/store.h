// Where a repository keeps its blobs and branch pointers. One thread uses a Store at a time.
#pragma once

#include "bbg/trible/blob.h"

namespace bbg {

struct BranchPointer {
  Id id;
  Handle metadata;
  std::string place;  ///< Where the store keeps it, for messages.
};

/// Nothing stands for a branch that does not exist.
struct BranchSwap {
  Id id;
  std::optional<Handle> expected;
  std::optional<Handle> desired;
};

class Store : public BlobSource {
 public:
  /// Catches up with other writers.
  virtual void refresh() = 0;

  [[nodiscard]] virtual std::vector<BranchPointer> branches() = 0;

  /// If the branch is as expected, stores `blobs` and then moves it, durably. Otherwise returns false
  /// and stores nothing.
  [[nodiscard]] virtual bool swap_branch(const BranchSwap& swap, std::span<const Blob> blobs,
                                         std::uint64_t unix_ms) = 0;
};

}  // namespace bbg
