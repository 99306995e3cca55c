// A tree on disk: a table of all its leaves, and a table of the forks above its buckets.
#pragma once

#include "bbg/index/table.h"
#include "bbg/merkle/edits.h"
#include "bbg/merkle/tree.h"

namespace bbg {

class IndexedTree final : public StoredTree {
 public:
  /// A change costs rehashing a bucket, and each bucket costs about 90 bytes of stored forks.
  static constexpr std::uint64_t default_bucket_size = 32;

  IndexedTree() = default;
  explicit IndexedTree(const Subtree& root, std::uint64_t bucket_size = default_bucket_size,
                       Table leaves = {}, Table forks = {})
      : root_(root), bucket_size_(bucket_size), leaves_(std::move(leaves)), forks_(std::move(forks)) {}

  [[nodiscard]] Subtree root() const override { return root_; }
  [[nodiscard]] std::uint64_t bucket_size() const override { return bucket_size_; }
  [[nodiscard]] Fork fork_in(const Prefix& slot) override;
  void visit_leaves(const Prefix& slot, std::uint64_t count, const LeafVisitor& visit) override;

  void scan(const KeyRange& range, std::size_t key_size, const LeafVisitor& visit);
  /// How many keys start with `bytes`. Nothing if they are some of one bucket, which only a scan can count.
  [[nodiscard]] std::optional<std::uint64_t> count_above_buckets(ByteView bytes);
  /// Large new runs go to `folder`.
  void update(const TreeShape& shape, Edits& edits, const Path& folder);

  [[nodiscard]] const Table& leaves() const { return leaves_.table(); }
  [[nodiscard]] const Table& forks() const { return forks_.table(); }

 private:
  Subtree root_;
  std::uint64_t bucket_size_ = default_bucket_size;
  OpenTable leaves_;
  OpenTable forks_;
};

}  // namespace bbg
