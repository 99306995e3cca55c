#include <set>

#include "bbg/sources/lattice/cross_walk.h"
#include "bbg/sources/lattice/triple_index.h"

#include "lattice_model.h"

namespace bbg::lattice {
namespace {

using test::ElementsAre;
using test::error_of;
using test::HasSubstr;
using test::IsEmpty;
using ::testing::UnorderedElementsAre;

TEST(Lattice, KeysAreSipHashUnderTheDocumentedSeed) {
  EXPECT_EQ(hash_key("cat").hex(), "888ae392a679c607367fa5aa3755e685");
}

TEST(Lattice, BranchesHaveAxisNamesAndRoleNames) {
  for (const Branch branch : all_branches) EXPECT_EQ(branch_named(name_of(branch)), branch);
  EXPECT_EQ(branch_named("morphology"), Branch::verb);
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [] { std::ignore = branch_named("adverb"); }),
              HasSubstr("valency"));
}

TEST(Lattice, DataOverflowsAtTwentyFourBytes) {
  Lattice lattice;
  const RecordId id = lattice.put(Branch::noun, {}, {std::string(23, 'a')});
  EXPECT_EQ(lattice.statistics().overflow_bytes, 0);
  lattice.put(Branch::noun, {}, {std::string(24, 'b')});
  EXPECT_EQ(lattice.statistics().overflow_bytes, 24);
  EXPECT_EQ(lattice.data(id), std::string(24, 'b'));
  lattice.put(Branch::noun, {}, {});
  EXPECT_TRUE(lattice.needs_compaction());
  lattice.compact();
  EXPECT_EQ(lattice.statistics().overflow_bytes, 0);
}

TEST(Lattice, ALinkToADeletedRecordNeverLeadsToItsSuccessor) {
  Lattice lattice;
  const RecordId target = lattice.put(Branch::verb, {1, 1}, {"old"});
  const RecordId source = lattice.put(Branch::noun, {2, 2}, {});
  lattice.set_link(source, 0, target);
  lattice.erase(Branch::verb, {1, 1});
  EXPECT_NE(lattice.put(Branch::verb, {1, 1}, {"same key"}), target);
  EXPECT_EQ(lattice.link(source, 0), std::nullopt);
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { lattice.set_link(source, 0, target); }),
              HasSubstr("no record 0"));
  lattice.compact();
  EXPECT_EQ(lattice.put(Branch::verb, {3, 3}, {"same id"}), target);
  EXPECT_EQ(lattice.link(source, 0), std::nullopt);
}

TEST(Lattice, CompactionBuildsASoundTreeOfEverySize) {
  Lattice lattice;
  for (std::uint64_t size = 1; size <= 740; ++size) {
    lattice.put(Branch::valency, {size, 0}, {});
    lattice.compact();
    lattice.check();
    const int height = size < 9 ? 0 : size < 81 ? 1 : size < 729 ? 2 : 3;
    ASSERT_EQ(lattice.node(*lattice.root(Branch::valency)).height, height);
  }
}

TEST(Lattice, CompactionReclaimsWhatDeletesLeft) {
  Lattice lattice;
  add_numbered(lattice, 0, 300);
  EXPECT_FALSE(lattice.needs_compaction());
  for (int i = 1; i < 300; ++i) {
    for (const Branch branch : triple_branches) lattice.erase(branch, hash_key(concat(i)));
  }
  EXPECT_TRUE(lattice.needs_compaction());
  const std::uint32_t nodes = lattice.statistics().nodes;
  EXPECT_EQ(lattice.compact(), nodes - 3);
  EXPECT_EQ(lattice.statistics().records, 3);
  EXPECT_FALSE(lattice.needs_compaction());
}

TEST(Lattice, ScansEveryRangeAndStopsWhenAsked) {
  Lattice lattice;
  for (std::uint64_t i = 0; i < 120; i += 2) lattice.put(Branch::noun, {i, 0}, {});
  for (std::uint64_t first = 0; first < 120; ++first) {
    for (const std::uint64_t last : {first, first + 5, first + 50}) {
      std::vector<std::uint64_t> seen;
      std::vector<std::uint64_t> expected;
      const auto collect = [&](const Entry& entry) {
        seen.push_back(entry.key.high);
        return seen.size() < 20;
      };
      lattice.scan(Branch::noun, collect, {first, 0}, {last, 0});
      for (std::uint64_t i = first + first % 2; i <= last && i < 120 && expected.size() < 20; i += 2)
        expected.push_back(i);
      ASSERT_EQ(seen, expected);
    }
  }
}

TEST(Lattice, FindsEveryKeyBetweenSplits) {
  Lattice lattice;
  std::vector<Key> keys;
  for (RecordId added = 0; added < 800; ++added) {
    keys.push_back(hash_key(concat(added)));
    ASSERT_EQ(lattice.insert(Branch::noun, keys.back(), {}), added);
    for (RecordId id = 0; id <= added; ++id) ASSERT_TRUE(lattice.find(Branch::noun, keys[id]) == id) << added;
  }
}

TEST(Lattice, WalksFromTheRootToAKey) {
  Lattice lattice;
  EXPECT_THAT(lattice.walk(Branch::noun, {}).nodes, IsEmpty());
  add_numbered(lattice, 0, 200);
  const Descent descent = lattice.walk(Branch::noun, hash_key("7"));
  EXPECT_TRUE(descent.found);
  EXPECT_EQ(descent.nodes.front(), lattice.root(Branch::noun));
  EXPECT_EQ(lattice.node(descent.nodes.back()).keys.at(descent.slot), hash_key("7"));
  const Descent missed = lattice.walk(Branch::noun, hash_key("absent"));
  EXPECT_FALSE(missed.found);
  EXPECT_EQ(lattice.node(missed.nodes.back()).height, 0);
}

TEST(LatticeCrossWalk, FollowsEachPatternAndStopsAtAGap) {
  Lattice lattice;
  const auto [noun, verb, modifier] = lattice.insert_triple({}, {}).value();
  EXPECT_THAT(cross_walk(lattice, noun, Pattern::noun_verb_modifier), ElementsAre(noun, verb, modifier));
  EXPECT_THAT(cross_walk(lattice, noun, Pattern::noun_modifier), ElementsAre(noun, modifier));
  EXPECT_THAT(cross_walk(lattice, verb, Pattern::verb_noun), ElementsAre(verb, noun));
  EXPECT_THAT(cross_walk(lattice, noun, Pattern::full), ElementsAre(noun, verb, modifier, noun));
  EXPECT_THAT(cross_walk(lattice, modifier, Pattern::full), ElementsAre(modifier, noun, verb, modifier));
  EXPECT_THAT(cross_walk(lattice, verb, Pattern::noun_modifier), IsEmpty());
  EXPECT_THAT(cross_walk(lattice, lattice.put(Branch::semantic, {}, {}), Pattern::full), IsEmpty());

  lattice.erase(Branch::modifier, {});
  EXPECT_THAT(cross_walk(lattice, noun, Pattern::full), ElementsAre(noun, verb));
  lattice.set_link(noun, 0, noun);
  EXPECT_THAT(cross_walk(lattice, noun, Pattern::full), ElementsAre(noun));
}

TEST(LatticeTritPath, NavigatesByDigits) {
  const TritPath path = TritPath::parse("2131");
  EXPECT_EQ(path.bits(), 0b01'11'01'10);
  EXPECT_EQ(path.branch(), Branch::verb);
  EXPECT_EQ(path.parent().child(2).text(), "2132");
  EXPECT_EQ(TritPath().parent(), TritPath());
  EXPECT_EQ(path.common_ancestor(TritPath::parse("2112")).text(), "21");
  EXPECT_EQ(path.common_ancestor(path), path);
  EXPECT_EQ(path.distance(TritPath::parse("211")), 3);
  EXPECT_EQ(path.distance(TritPath::parse("3")), 5);
  EXPECT_EQ(path.resolve(2).text(), "2113311");
  EXPECT_EQ(path.resolve(14).text(), "2111111111111113");
  EXPECT_EQ(TritPath::of(Branch::modifier), TritPath::parse("3"));
  EXPECT_EQ(TritPath::of(Branch::semantic), std::nullopt);
  for (const char* wrong : {"10", "14", "1 ", "11111111111111111"})
    EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { std::ignore = TritPath::parse(wrong); }),
                HasSubstr("16"));
}

TEST(LatticeTritPath, TwoDigitsPickAChild) {
  Lattice lattice;
  add_numbered(lattice, 0, 80);
  lattice.compact();
  const NodeId root = lattice.root(Branch::verb).value();
  EXPECT_EQ(lattice.node_at(TritPath::parse("2")), root);
  EXPECT_EQ(lattice.node_at(TritPath::parse("212")), lattice.node(root).children[1]);
  EXPECT_EQ(lattice.node_at(TritPath::parse("233")), lattice.node(root).children[8]);
  EXPECT_EQ(lattice.path_of(std::array{root, lattice.node(root).children[5]}), TritPath::parse("223"));
  for (const char* nowhere : {"", "21", "21111"})
    EXPECT_EQ(lattice.node_at(TritPath::parse(nowhere)), std::nullopt);
}

TEST(LatticeTripleIndex, FindsWhatASetOfTriplesHolds) {
  test::Random random(5);
  const std::vector<std::string> words{"", "a", "b", "ab", "c", std::string(1, '\0'), std::string(99, 'x'),
                                       "é"};
  Lattice lattice;
  TripleIndex index(lattice);
  std::set<Triple> model;
  for (int i = 0; i < 1500; ++i) {
    const Triple triple{random.pick(words), random.pick(words), random.pick(words)};
    if (random.below(3) == 0) {
      ASSERT_EQ(index.remove(triple.noun, triple.verb, triple.modifier), model.erase(triple) == 1);
    } else {
      ASSERT_EQ(index.add(triple.noun, triple.verb, triple.modifier), model.insert(triple).second);
    }
  }
  EXPECT_EQ(lattice.statistics().all_entries(), 3 * model.size());
  constexpr std::array roles{&Triple::noun, &Triple::verb, &Triple::modifier};
  for (std::size_t place = 0; place < roles.size(); ++place) {
    for (const std::string& word : words) {
      std::vector<Triple> found = index.find(triple_branches.at(place), word);
      std::ranges::sort(found);
      std::vector<Triple> expected;
      std::ranges::copy_if(model, std::back_inserter(expected),
                           [&](const Triple& triple) { return triple.*roles.at(place) == word; });
      EXPECT_TRUE(found == expected) << word;
    }
  }
}

TEST(LatticeTripleIndex, KeepsApartWhatSharesAKey) {
  Lattice lattice;
  TripleIndex index(lattice);
  index.add("cat", "is", "gato");
  const RecordId noun = index.records_of(Branch::noun, "cat").at(0);
  // As if another word had the same hash.
  lattice.put(Branch::noun, lattice.key_of(noun), {"impostor"});
  EXPECT_THAT(index.find(Branch::noun, "cat"), IsEmpty());
  EXPECT_TRUE(index.add("cat", "is", "gato"));
  EXPECT_THAT(index.find(Branch::verb, "is"),
              UnorderedElementsAre(Triple{"cat", "is", "gato"}, Triple{"impostor", "is", "gato"}));
  lattice.erase(Branch::noun, lattice.key_of(noun));
  EXPECT_FALSE(index.add("cat", "is", "gato"));
  EXPECT_THAT(index.find(Branch::verb, "is"), ElementsAre(Triple{"cat", "is", "gato"}));
}

TEST(LatticeTripleIndex, KeepsANote) {
  Lattice lattice;
  TripleIndex index(lattice);
  EXPECT_EQ(index.note(), std::nullopt);
  index.set_note("first");
  index.set_note(std::string(500, '\0'));
  EXPECT_EQ(index.note(), std::string(500, '\0'));
}

}  // namespace
}  // namespace bbg::lattice
