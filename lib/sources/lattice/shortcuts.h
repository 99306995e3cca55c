// Where lookups may start in one branch: for each value of a key's leading bits, the deepest node under which
// all such keys lie. Keys are hashes, so that is most of the way down. Kept only in memory. Internal.
#pragma once

#include "bbg/sources/lattice/layout.h"

namespace bbg::lattice {

class Shortcuts {
 public:
  /// The node for `key`, which is `none` until the caller sets it. Null while a table would not pay: in a
  /// small branch, or after too few lookups since the last split.
  [[nodiscard]] NodeId* entry(const Key& key, std::uint32_t key_count) {
    if (starts_.empty()) {
      if (key_count < 4 * keys_per_entry || ++lookups_ < key_count / keys_per_lookup) return nullptr;
      starts_.assign(std::bit_ceil(key_count / keys_per_entry), none);
      shift_ = 64 - std::countr_zero(starts_.size());
    }
    return &starts_[key.high >> shift_];
  }

  /// The first and the last key that share an entry with `key`.
  [[nodiscard]] std::pair<Key, Key> range_of(const Key& key) const {
    const std::uint64_t rest = (std::uint64_t{1} << shift_) - 1;
    return {{key.high & ~rest, 0}, {key.high | rest, UINT64_MAX}};
  }

  /// A split takes keys away from under a node.
  void forget() {
    starts_.clear();
    lookups_ = 0;
  }

 private:
  static constexpr std::uint32_t keys_per_entry = 16;
  static constexpr std::uint32_t keys_per_lookup = 128;

  std::vector<NodeId> starts_;
  int shift_ = 0;
  std::uint32_t lookups_ = 0;
};

}  // namespace bbg::lattice
