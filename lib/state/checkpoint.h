// A checkpoint names the root of every tree, in named sections, and its hash is the repository's root.
// A section whose trees are all empty is left out, so new sections never change old roots.
#pragma once

#include <map>

#include "bbg/base/codec.h"
#include "bbg/state/ids.h"
#include "bbg/state/trees.h"

namespace bbg {

class Checkpoint {
 public:
  /// The roots of each section's trees, by section name.
  using Sections = std::map<std::string, std::vector<Digest>, std::less<>>;

  Checkpoint(const HashSuite& suite, const GenesisId& genesis, std::uint64_t t, const PerTree<Digest>& roots);

  /// A later checkpoint of the same repository.
  [[nodiscard]] Checkpoint followed_by(std::uint64_t t, const PerTree<Digest>& roots) const {
    return {*suite_, genesis_, t, roots};
  }

  /// Throws `malformed`. Sections that this build does not know are kept, and hashed like any other.
  [[nodiscard]] static Checkpoint decode(ByteView bytes);
  [[nodiscard]] Bytes encode() const;

  [[nodiscard]] const HashSuite& suite() const { return *suite_; }
  [[nodiscard]] const GenesisId& genesis() const { return genesis_; }
  /// The commit's height: 0 at genesis, and then one more than the highest parent's.
  [[nodiscard]] std::uint64_t t() const { return t_; }
  [[nodiscard]] const Sections& sections() const { return sections_; }

  [[nodiscard]] Digest tree_root(Tree tree) const;
  [[nodiscard]] bool is_empty(Tree tree) const { return tree_root(tree) == empty_tree_hash(*suite_); }
  /// The hash of a section's roots.
  [[nodiscard]] Digest section_hash(std::span<const Digest> roots) const;
  /// The hash of the section "bbg_root", which holds the roots of the first thirteen trees.
  [[nodiscard]] Digest bbg_root() const;
  [[nodiscard]] Root root() const;

 private:
  Checkpoint() = default;
  void write_head(ByteWriter& out) const;
  [[nodiscard]] bool all_empty(std::span<const Digest> roots) const;

  const HashSuite* suite_ = nullptr;
  GenesisId genesis_;
  std::uint64_t t_ = 0;
  Sections sections_;
};

}  // namespace bbg
