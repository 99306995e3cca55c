#include "bbg/tribleset/trible_set.h"

#include <set>

#include "bbg/trible/simple_archive.h"
#include "bbg/trible/values/value.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

using Model = std::set<Trible>;

/// A few of each, which part at their first, a middle or their last byte.
template <class Fixed>
std::vector<Fixed> near_misses() {
  Fixed base;
  base.bytes.fill(std::byte{7});
  std::vector<Fixed> all(5, base);
  all[1].bytes.front() = std::byte{0xff};
  all[2].bytes[9] = std::byte{0};
  all[3].bytes.back() = std::byte{0x80};
  all[4].bytes.back() = std::byte{0};
  return all;
}

/// Each of them, and none.
template <class Fixed>
std::vector<std::optional<Fixed>> bindings(const std::vector<Fixed>& all) {
  std::vector<std::optional<Fixed>> result(all.begin(), all.end());
  result.emplace_back();
  return result;
}

template <class Range>
auto listed(Range&& range) {
  std::vector<std::ranges::range_value_t<Range>> items;
  std::ranges::copy(range, std::back_inserter(items));
  return items;
}

void expect_same_matches(const TribleSet& set, const Model& model, const TriblePattern& pattern) {
  std::vector<Trible> expected;
  std::array<std::set<Value>, 3> fields;
  for (const Trible& trible : model) {
    const auto& [e, a, v] = trible;
    if (pattern.entity.value_or(e) != e || pattern.attribute.value_or(a) != a ||
        pattern.value.value_or(v) != v)
      continue;
    expected.push_back(trible);
    fields[0].insert(id_value(e));
    fields[1].insert(id_value(a));
    fields[2].insert(v);
  }
  ASSERT_EQ(listed(set.match(pattern)), expected);
  ASSERT_EQ(set.count(pattern), expected.size());
  const std::array free{!pattern.entity, !pattern.attribute, !pattern.value};
  for (std::size_t i = 0; i < free.size(); ++i) {
    if (!free[i]) continue;
    ASSERT_EQ(listed(set.distinct(pattern, static_cast<TribleField>(i))), listed(fields[i]));
    ASSERT_EQ(set.count_distinct(pattern, static_cast<TribleField>(i)), fields[i].size());
  }
}

class TribleSetTest : public ::testing::Test {
 protected:
  std::vector<Trible> random_tribles(std::size_t count) {
    std::vector<Trible> tribles(count);
    for (Trible& trible : tribles) trible = {random.pick(ids), random.pick(ids), random.pick(values)};
    return tribles;
  }

  void expect_same(const TribleSet& set, const Model& model) const {
    ASSERT_EQ(set.size(), model.size());
    for (const auto& e : bindings(ids)) {
      for (const auto& a : bindings(ids)) {
        for (const auto& v : bindings(values)) {
          ASSERT_NO_FATAL_FAILURE(expect_same_matches(set, model, {e, a, v}));
          ASSERT_TRUE(!e || !a || !v || set.contains({*e, *a, *v}) == model.contains({*e, *a, *v}));
        }
      }
    }
  }

  Random random{1};
  std::vector<Id> ids = near_misses<Id>();
  std::vector<Value> values = near_misses<Value>();
};

TEST_F(TribleSetTest, EveryPatternAgreesWithAModelHoweverTheSetWasMade) {
  for (const std::size_t count : {0U, 1U, 2U, 10U, 60U, 400U}) {
    const std::vector<Trible> tribles = random_tribles(count);
    TribleSet set;
    Model model;
    for (const Trible& trible : tribles) ASSERT_EQ(set.insert(trible), model.insert(trible).second);
    expect_same(TribleSet(tribles), model);
    EXPECT_TRUE(set == TribleSet(tribles));

    const TribleSet snapshot = set;
    expect_same(set, model);
    for (const Trible& trible : random_tribles(80)) ASSERT_EQ(set.remove(trible), model.erase(trible) == 1);
    expect_same(set, model);
    expect_same(snapshot, {tribles.begin(), tribles.end()});
  }
}

TEST_F(TribleSetTest, SetOperationsKeepAllSixOrders) {
  for (const std::size_t count : {3U, 70U}) {
    const std::vector<Trible> left = random_tribles(count);
    const std::vector<Trible> right = random_tribles(70);
    Model either(right.begin(), right.end());
    Model both;
    Model only_left;
    for (const Trible& trible : left) (either.contains(trible) ? both : only_left).insert(trible);
    either.insert(left.begin(), left.end());

    const TribleSet a(left);
    const TribleSet b(right);
    expect_same(a | b, either);
    expect_same(a & b, both);
    expect_same(a - b, only_left);
    EXPECT_TRUE(((a - b) | (b & a)) == a);
  }
}

TEST_F(TribleSetTest, ItsArchiveIsTheSimpleArchiveOfItsTribles) {
  const std::vector<Trible> tribles = random_tribles(50);
  Bytes archive = write_simple_archive(tribles);
  EXPECT_EQ(TribleSet(tribles).to_archive(), archive);
  EXPECT_TRUE(TribleSet::from_archive(archive) == TribleSet(tribles));
  archive.pop_back();
  EXPECT_THAT(error_of(ErrorKind::malformed, [&] { (void)TribleSet::from_archive(archive); }),
              HasSubstr("64"));
}

TEST_F(TribleSetTest, ZeroIdsAndBoundFieldsAreRefused) {
  TribleSet set;
  EXPECT_THAT(error_of(ErrorKind::invalid_input,
                       [&] {
                         set.insert({ids[0], Id(), values[0]});
                       }),
              HasSubstr("zero"));
  EXPECT_THAT(error_of(ErrorKind::invalid_input,
                       [&] { (void)set.distinct({.entity = ids[0]}, TribleField::entity); }),
              HasSubstr("already binds"));
}

}  // namespace
}  // namespace bbg::test
