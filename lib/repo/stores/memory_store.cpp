#include "bbg/repo/stores/memory_store.h"

#include <algorithm>

namespace bbg {

std::vector<BranchPointer> MemoryStore::branches() {
  std::vector<BranchPointer> pointers;
  for (const auto& [id, metadata] : branches_) {
    if (metadata) pointers.push_back({id, *metadata, "memory"});
  }
  return pointers;
}

bool MemoryStore::apply(const StoreUpdate& update) {
  if (!std::ranges::all_of(update.swaps,
                           [this](const BranchSwap& swap) { return branches_[swap.id] == swap.expected; }) ||
      !std::ranges::all_of(update.needs, [this](const Handle& handle) { return contains(handle); })) {
    return false;
  }
  for (const Blob& blob : update.blobs) blobs_.put(blob);
  for (const BranchSwap& swap : update.swaps) branches_[swap.id] = swap.desired;
  return true;
}

}  // namespace bbg
