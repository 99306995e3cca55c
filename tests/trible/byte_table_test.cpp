#include "bbg/tribleset/byte_table.h"

#include <set>

#include "support/testing.h"

namespace bbg::test {
namespace {

struct Slot {
  int held = -1;

  explicit operator bool() const { return held >= 0; }
  [[nodiscard]] std::uint8_t byte() const { return static_cast<std::uint8_t>(std::max(held, 0)); }
};

using Table = patch::ByteTable<Slot>;

bool place(std::span<Slot> slots, int byte) {
  Slot* room = Table(slots).make_room(static_cast<std::uint8_t>(byte));
  if (room != nullptr) room->held = byte;
  return room != nullptr;
}

std::set<int> found_in(std::span<Slot> slots) {
  std::set<int> found;
  for (int byte = 0; byte < 256; ++byte) {
    if (const Slot* slot = Table(slots).find(static_cast<std::uint8_t>(byte))) found.insert(slot->held);
  }
  return found;
}

/// Hall's theorem: bytes fit unless some group of buckets is the only choice of more than it holds.
bool can_fit(const std::set<int>& bytes, unsigned buckets) {
  for (unsigned group = 1; group < 1U << buckets; ++group) {
    const auto is_confined = [&](int byte) {
      const auto index = static_cast<unsigned>(byte);
      return (group >> index % buckets & group >> patch::shuffled_bytes[index] % buckets & 1) != 0;
    };
    if (std::ranges::count_if(bytes, is_confined) > 4 * std::popcount(group)) return false;
  }
  return true;
}

TEST(ByteTableTest, TheSecondHashIsAPermutation) {
  EXPECT_EQ(std::set(patch::shuffled_bytes.begin(), patch::shuffled_bytes.end()).size(), 256);
}

TEST(ByteTableTest, EveryPairFitsTheSmallestTable) {
  for (int a = 0; a < 256; ++a) {
    for (int b = 0; b < 256; ++b) {
      if (a == b) continue;
      std::array<Slot, 2> slots;
      ASSERT_TRUE(place(slots, a));
      ASSERT_EQ(Table(slots).find(static_cast<std::uint8_t>(b)), nullptr);
      ASSERT_TRUE(place(slots, b));
      ASSERT_EQ(Table(slots).find(static_cast<std::uint8_t>(a))->held, a);
      ASSERT_EQ(Table(slots).find(static_cast<std::uint8_t>(b))->held, b);
    }
  }
}

TEST(ByteTableTest, EverySizeFillsCompletelyAndRefusesOnlyWhatCannotFit) {
  Random random(1);
  std::vector<int> bytes(256);
  std::iota(bytes.begin(), bytes.end(), 0);
  for (unsigned size = 2; size <= 256; size *= 2) {
    for (int round = 0; round < 20; ++round) {
      std::vector<Slot> slots(size);
      std::set<int> model;
      for (const int byte : bytes) {
        model.insert(byte);
        if (place(slots, byte)) continue;
        ASSERT_FALSE(model.size() <= size && size <= 32 && can_fit(model, size / 4));
        model.erase(byte);
      }
      ASSERT_EQ(model.size(), size);
      ASSERT_EQ(found_in(slots), model);
      random.shuffle(bytes);
    }
  }
}

}  // namespace
}  // namespace bbg::test
