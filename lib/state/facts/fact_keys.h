// A fact is a key with no value in each of three trees. Their orders are rotations of its bytes, and
// between them any choice of entity, attribute and value is a prefix.
#pragma once

#include "bbg/state/trees.h"
#include "bbg/trible/trible.h"

namespace bbg {

/// How far the trible's bytes are rotated to the left in the keys of `order`.
[[nodiscard]] constexpr std::size_t rotation_of(Tree order) {
  return sizeof(Id) * (static_cast<std::size_t>(order) - static_cast<std::size_t>(Tree::facts_eav));
}

[[nodiscard]] inline KeyBuffer fact_key(Tree order, const Trible& trible) {
  KeyBuffer key;
  const auto bytes = std::as_bytes(std::span(&trible, 1));
  for (std::size_t at = 0; at < key.size(); at += sizeof(Id)) {
    std::memcpy(&key[at], &bytes[(at + rotation_of(order)) % key.size()], sizeof(Id));
  }
  return key;
}

[[nodiscard]] inline Trible trible_in(Tree order, ByteView key) {
  KeyBuffer bytes;
  std::ranges::rotate_copy(key, key.end() - static_cast<std::ptrdiff_t>(rotation_of(order)), bytes.begin());
  return std::bit_cast<Trible>(bytes);
}

}  // namespace bbg
