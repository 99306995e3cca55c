// The Merkle mountain range: an authenticated list that grows at its end.
//
// It is the tree keyed by big-endian position. Over the keys 0 to n-1 a Patricia trie has one perfect
// subtree, a mountain, for each set bit of n, and its right spine bags their peaks from the right. An
// append rehashes only that spine, and storage, witnesses and changes to old items come with the tree.
#pragma once

#include <functional>

#include "bbg/merkle/edits.h"

namespace bbg {

using MmrKey = std::array<std::byte, 8>;

[[nodiscard]] inline MmrKey mmr_key(std::uint64_t position) {
  MmrKey key;
  store_big_endian(position, key.data());
  return key;
}

[[nodiscard]] inline std::uint64_t mmr_position(ByteView key) {
  return load_big_endian(key.data());
}

/// The edits that append `count` items to a mountain range of `size` items.
class MmrAppend final : public Edits {
 public:
  /// Called once for each new item, in order, with its index among the new ones.
  using WriteItem = std::function<void(std::uint64_t index, ByteWriter& item)>;

  MmrAppend(std::uint64_t size, std::uint64_t count, WriteItem write_item)
      : size_(size), count_(count), write_item_(std::move(write_item)) {}

  [[nodiscard]] bool next(KeyBuffer& key) override {
    store_big_endian(size_ + appended_, key.data());
    return appended_ < count_;
  }

  [[nodiscard]] bool edit(std::optional<ByteView> old_value, ByteWriter& value) override {
    if (old_value) fail(ErrorKind::malformed, "a mountain range is longer than its recorded size");
    write_item_(appended_++, value);
    return true;
  }

 private:
  std::uint64_t size_;
  std::uint64_t count_;
  std::uint64_t appended_ = 0;
  WriteItem write_item_;
};

}  // namespace bbg
