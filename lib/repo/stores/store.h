// Where a repository keeps its blobs and branch pointers. One thread uses a Store at a time.
#pragma once

#include <tuple>

#include "bbg/trible/blob.h"

namespace bbg {

struct BranchPointer {
  Id id;
  Handle metadata;
  std::string place;  ///< Where the store keeps it, for messages.
};

/// A compare-and-set of one branch's metadata. Nullopt stands for a branch that does not exist: as `expected`
/// it creates the branch, and as `desired` it deletes it.
struct BranchSwap {
  Id id;
  std::optional<Handle> expected;
  std::optional<Handle> desired;
};

struct StoreUpdate {
  std::vector<BranchSwap> swaps;
  std::span<const Blob> blobs;
  /// Stored commits that the update builds on. A gc that ran meanwhile may have dropped them.
  std::vector<Handle> needs;
  std::uint64_t unix_ms = 0;
};

class Store : public BlobSource {
 public:
  /// Catches up with other writers.
  virtual void refresh() = 0;

  [[nodiscard]] virtual std::vector<BranchPointer> branches() = 0;

  /// If every branch is as expected and every needed blob is there, stores the blobs and then moves
  /// the branches, durably. Otherwise returns false and stores nothing.
  [[nodiscard]] virtual bool apply(const StoreUpdate& update) = 0;

  /// Durably stores blobs and moves no branch, so nothing can get in the way. A damaged copy is superseded.
  void add(std::span<const Blob> blobs, std::uint64_t unix_ms) {
    std::ignore = apply({.blobs = blobs, .unix_ms = unix_ms});
  }
};

}  // namespace bbg
