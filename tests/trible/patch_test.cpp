#include "bbg/tribleset/patch.h"

#include <set>
#include <thread>

#include "support/testing.h"

namespace bbg::test {
namespace {

// Stored as abcdef, and read as defabc.
constexpr KeyLayout layout{{3, 3}, {0, 1}, {1, 2}};
constexpr std::array<std::size_t, 6> segment_ends{3, 3, 3, 4, 6, 6};

/// Keys in the trie's order.
using KeySet = std::set<std::string>;

/// Between the two orders, either way.
std::string rotated(std::string_view key) {
  return concat(key.substr(3), key.substr(0, 3));
}

Patch built_from(const std::vector<std::string>& keys) {
  std::vector<Patch::Entry> entries;
  entries.reserve(keys.size());
  for (const std::string& key : keys) entries.emplace_back(as_bytes(rotated(key)));
  return {layout, entries};
}

void expect_same_under(const Patch& patch, const KeySet& model, const std::string& prefix) {
  std::vector<std::string> expected;
  for (auto key = model.lower_bound(prefix); key != model.end() && key->starts_with(prefix); ++key) {
    expected.push_back(*key);
  }
  std::vector<std::string> keys;
  for (const ByteView key : patch.keys(as_bytes(prefix))) keys.push_back(rotated(as_text(key)));
  ASSERT_EQ(keys, expected);
  ASSERT_EQ(patch.count(as_bytes(prefix)), expected.size());
  ASSERT_EQ(patch.has_prefix(as_bytes(prefix)), !expected.empty());
  if (prefix.size() == layout.key_size()) {
    ASSERT_EQ(patch.contains(as_bytes(rotated(prefix))), !expected.empty());
    return;
  }
  KeySet distinct;
  for (std::size_t size = 1; prefix.size() + size <= segment_ends[prefix.size()]; ++size) {
    distinct.clear();
    for (const std::string& key : expected) distinct.insert(key.substr(prefix.size(), size));
    std::vector<std::string> infixes;
    for (const ByteView infix : patch.infixes(as_bytes(prefix), size)) infixes.emplace_back(as_text(infix));
    ASSERT_EQ(infixes, std::vector(distinct.begin(), distinct.end()));
  }
  ASSERT_EQ(patch.count_distinct(as_bytes(prefix)), distinct.size());
}

void expect_same(const Patch& patch, const KeySet& model, const std::string& probe) {
  ASSERT_EQ(patch.size(), model.size());
  ASSERT_TRUE(patch == built_from({model.begin(), model.end()})) << "the hashes differ";
  for (std::size_t size = 0; size <= probe.size(); ++size)
    expect_same_under(patch, model, probe.substr(0, size));
}

struct Modelled {
  void insert(const std::string& key) {
    ASSERT_EQ(patch.insert(as_bytes(rotated(key))), model.insert(key).second);
  }
  void remove(const std::string& key) {
    ASSERT_EQ(patch.remove(as_bytes(rotated(key))), model.erase(key) == 1);
  }

  void combine(char operation, const Modelled& other) {
    const KeySet operand = other.model;
    if (operation == '|') {
      patch |= other.patch;
      model.insert(operand.begin(), operand.end());
      return;
    }
    operation == '&' ? patch &= other.patch : patch -= other.patch;
    std::erase_if(model, [&](const std::string& key) { return operand.contains(key) != (operation == '&'); });
  }

  Patch patch{layout};
  KeySet model;
};

/// Mostly from two bytes, for long shared prefixes, and with one position that fans out.
std::string random_key(Random& random, std::size_t wide_position) {
  std::string key;
  for (std::size_t i = 0; i < layout.key_size(); ++i) {
    key += static_cast<char>(i == wide_position ? random.below(256) : random.below(5) / 4 * 255);
  }
  return key;
}

TEST(PatchTest, EveryPairOfSmallSetsCombinesAsAModelDoes) {
  const std::vector<std::string> keys{"aaaaaa", "aaaaab", "aaabaa", "abaaaa", "baaaaa"};
  std::vector<Modelled> sets(1U << keys.size());
  for (std::size_t members = 0; members < sets.size(); ++members) {
    for (std::size_t i = 0; i < keys.size(); ++i) {
      if ((members >> i & 1) != 0) sets[members].insert(keys[i]);
    }
  }
  for (const Modelled& a : sets) {
    for (const Modelled& b : sets) {
      ASSERT_EQ(a.patch == b.patch, a.model == b.model);
      for (const char operation : {'|', '&', '-'}) {
        Modelled result = a;
        result.combine(operation, b);
        ASSERT_NO_FATAL_FAILURE(expect_same(result.patch, result.model, keys[0]));
      }
    }
  }
}

TEST(PatchTest, SetsThatShareNodesChangeOnTheirOwn) {
  for (std::size_t wide = 0; wide <= layout.key_size(); ++wide) {
    Random random(wide);
    std::array<Modelled, 3> sets;
    for (int step = 0; step < 60; ++step) {
      Modelled& set = sets[random.below(sets.size())];
      const char operation = random.pick(std::string_view("iiirb=||&-"));
      if (operation == 'i' || operation == 'r') {
        for (std::size_t left = random.below(150); left > 0; --left) {
          operation == 'i' ? set.insert(random_key(random, wide)) : set.remove(random_key(random, wide));
        }
      } else if (operation == 'b') {
        std::vector<std::string> keys(random.below(300));
        std::ranges::generate(keys, [&] { return random_key(random, wide); });
        set = {built_from(keys), {keys.begin(), keys.end()}};
      } else if (operation == '=') {
        set = random.pick(sets);
      } else {
        set.combine(operation, random.pick(sets));
      }
      for (const auto& [patch, model] : sets) {
        const std::string probe =
            model.empty() || step % 3 == 0 ? random_key(random, wide) : random.pick(model);
        ASSERT_NO_FATAL_FAILURE(expect_same(patch, model, probe));
      }
    }
  }
}

TEST(PatchTest, ABranchGrowsToEveryByteAndShrinksToNothing) {
  std::vector<std::string> keys;
  keys.reserve(256);
  for (int byte = 0; byte < 256; ++byte) keys.push_back(concat('a', static_cast<char>(byte), "aaaa"));
  Random random(1);
  Modelled set;
  for (const bool growing : {true, false}) {
    random.shuffle(keys);
    for (const std::string& key : keys) {
      growing ? set.insert(key) : set.remove(key);
      ASSERT_NO_FATAL_FAILURE(expect_same_under(set.patch, set.model, "a"));
    }
  }
  EXPECT_TRUE(set.patch.empty());
}

TEST(PatchTest, ThreadsChangeTheirOwnCopiesAndOthersFreeThem) {
  Random random(1);
  Modelled original;
  for (int i = 0; i < 1000; ++i) original.insert(random_key(random, 1));
  std::vector<Modelled> copies(4, original);
  std::vector<std::jthread> threads;
  threads.reserve(copies.size());
  for (std::size_t i = 0; i < copies.size(); ++i) {
    threads.emplace_back([&copy = copies[i], own = Random(i)]() mutable {
      for (int step = 0; step < 2000; ++step) {
        copy.insert(random_key(own, 1));
        copy.remove(random_key(own, 1));
      }
    });
  }
  threads.clear();
  copies.push_back(original);
  for (const auto& [patch, model] : copies) expect_same(patch, model, *model.begin());
}

TEST(PatchTest, WhatDoesNotFitTheLayoutIsRefused) {
  static constexpr KeyLayout other_layout{{0, 6}};
  Patch patch(layout);
  const auto refusal = [](const auto& action) { return error_of(ErrorKind::invalid_input, action); };
  EXPECT_THAT(refusal([&] { patch.insert(as_bytes("abc")); }), HasSubstr("3 bytes instead of 6"));
  EXPECT_THAT(refusal([&] { patch.insert(Bytes(5000)); }), HasSubstr("1 to 128 bytes"));
  EXPECT_THAT(refusal([&] { (void)patch.count(as_bytes("abcdefg")); }), HasSubstr("longer"));
  EXPECT_THAT(refusal([&] { (void)patch.infixes(as_bytes("ab"), 2); }), HasSubstr("one segment"));
  EXPECT_THAT(refusal([&] { patch |= Patch(other_layout); }), HasSubstr("different key layouts"));
  EXPECT_THAT(refusal([] { return KeyLayout{{0, 2}, {1, 2}}; }), HasSubstr("overlap"));
  EXPECT_THAT(refusal([] { return KeyLayout{{0, 2}, {3, 2}}; }), HasSubstr("gap"));
}

}  // namespace
}  // namespace bbg::test
