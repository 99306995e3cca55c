// A Merkle mountain range (bbg/merkle/mmr.h) held in memory with all its forks, so that witnesses are cheap.
#pragma once

#include "bbg/merkle/tree.h"

namespace bbg {

class MemoryMmr final : public StoredTree {
 public:
  /// `items` must not be empty, and are copied. Keeps a reference to `suite`.
  MemoryMmr(const HashSuite& suite, std::span<const ByteView> items);

  /// The witness for reading one item.
  [[nodiscard]] Bytes witness_of(std::uint64_t position);

  [[nodiscard]] Subtree root() const override { return root_; }
  [[nodiscard]] std::uint64_t bucket_size() const override { return 1; }
  [[nodiscard]] Fork fork_in(const Prefix& slot) override;
  void visit_leaves(const Prefix& slot, std::uint64_t count, const LeafVisitor& visit) override;

 private:
  const HashSuite* suite_;
  Bytes items_;
  std::vector<std::size_t> offsets_{0};
  std::vector<Fork> forks_;  ///< By the first position of the right child, which no two share.
  Subtree root_;
};

/// The item at `position` of the range with hash `root`, or nullopt unless `witness` shows exactly that item.
/// Safe on any bytes.
[[nodiscard]] std::optional<ByteView> witnessed_item(const HashSuite& suite, const Digest& root,
                                                     std::uint64_t position, ByteView witness);

}  // namespace bbg
