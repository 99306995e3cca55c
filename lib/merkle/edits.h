// Changes to a tree, as a stream in key order. Each edit sees the value it replaces, so a counter is
// read and written in one pass, and a large change is never laid out in memory.
#pragma once

#include <map>

#include "bbg/base/codec.h"
#include "bbg/merkle/key.h"

namespace bbg {

class Edits {
 public:
  virtual ~Edits() = default;

  /// Moves to the next key, which is greater than the last, and writes it to `key`. False at the end.
  [[nodiscard]] virtual bool next(KeyBuffer& key) = 0;

  /// Writes the current key's new value to the empty `value`, or returns false to leave no leaf there.
  [[nodiscard]] virtual bool edit(std::optional<ByteView> old_value, ByteWriter& value) = 0;
};

/// A small set of edits, added in any order. The last edit of a key wins.
class EditList final : public Edits {
 public:
  void put(ByteView key, ByteView value) { values_[as_key(key)] = to_bytes(value); }
  void erase(ByteView key) { values_[as_key(key)] = std::nullopt; }

  [[nodiscard]] bool next(KeyBuffer& key) override;
  [[nodiscard]] bool edit(std::optional<ByteView> old_value, ByteWriter& value) override;

 private:
  static KeyBuffer as_key(ByteView key) { return KeyRange::starting_with(key).low; }

  std::map<KeyBuffer, std::optional<Bytes>> values_;
  std::optional<Bytes> current_;
};

}  // namespace bbg
