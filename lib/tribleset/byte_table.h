// A cuckoo hash table keyed by one byte, laid over 2, 4, ... or 256 slots. It holds the children of a PATCH
// branch, and is installed only because patch.h needs it.
//
// A byte may sit in either of two buckets, chosen by its own low bits and by those of a permutation. With
// 256 slots the table is a plain array, so growing always ends, whatever the keys.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>

namespace bbg::patch {

inline constexpr std::size_t largest_table = 256;

inline constexpr auto shuffled_bytes = [] {
  std::array<std::uint8_t, 256> bytes{};
  std::uint64_t random = 1;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    random = random * 6364136223846793005 + 1442695040888963407;
    const std::size_t place = (random >> 33) % (i + 1);
    bytes[i] = bytes[place];
    bytes[place] = static_cast<std::uint8_t>(i);
  }
  return bytes;
}();

/// A Slot is false when empty, and otherwise has a `byte()`. To remove one, empty it.
template <class Slot>
class ByteTable {
 public:
  explicit ByteTable(std::span<Slot> slots) : slots_(slots) {}

  /// The slot that holds `byte`, or null if none does.
  [[nodiscard]] Slot* find(std::uint8_t byte) const {
    if (slots_.size() == largest_table) return slots_[byte] ? &slots_[byte] : nullptr;
    for (const std::size_t start : buckets_of(byte)) {
      for (Slot& slot : bucket(start)) {
        if (slot.byte() == byte && slot) return &slot;
      }
    }
    return nullptr;
  }

  /// An empty slot for an absent `byte`, moving others aside if need be. Null, with nothing moved, only
  /// if no arrangement holds them all.
  [[nodiscard]] Slot* make_room(std::uint8_t byte) const {
    if (slots_.size() == largest_table) return &slots_[byte];
    std::uint32_t visited = 0;
    return make_room(byte, visited);
  }

 private:
  static constexpr std::size_t bucket_size = 4;

  /// The first slots of the two buckets that `byte` may sit in.
  [[nodiscard]] std::array<std::size_t, 2> buckets_of(std::uint8_t byte) const {
    const std::size_t mask = slots_.size() - 1;
    return {byte * bucket_size & mask, shuffled_bytes[byte] * bucket_size & mask};
  }

  [[nodiscard]] std::span<Slot> bucket(std::size_t start) const {
    return slots_.subspan(start, std::min(bucket_size, slots_.size()));
  }

  /// A depth-first search for a chain of moves that ends in an empty slot.
  Slot* make_room(std::uint8_t byte, std::uint32_t& visited) const {
    for (const std::size_t start : buckets_of(byte)) {
      for (Slot& slot : bucket(start)) {
        if (!slot) return &slot;
      }
    }
    for (const std::size_t start : buckets_of(byte)) {
      const std::uint32_t mark = std::uint32_t{1} << start / bucket_size;
      if ((std::exchange(visited, visited | mark) & mark) != 0) continue;
      for (Slot& slot : bucket(start)) {
        if (Slot* room = make_room(slot.byte(), visited)) {
          *room = std::exchange(slot, Slot());
          return &slot;
        }
      }
    }
    return nullptr;
  }

  std::span<Slot> slots_;
};

}  // namespace bbg::patch
