#include "bbg/ask/evaluate.h"

#include "bbg/base/text.h"

#include "support/naive_program.h"

namespace bbg::test {
namespace {

using ask::Datum;

struct Numbering {
  ask::Budget costs;
  ask::Dictionary terms{costs};
};

/// Relations with the columns s, o and w, as far as their rows go.
class Tables final : Numbering, public ask::Database {
 public:
  Tables() : Database(terms) {}

  void add(const std::string& name, std::size_t width, const std::vector<Datum::List>& rows) {
    ask::RowList& table = tables_.try_emplace(name, width).first->second;
    std::vector<ask::Term> row_terms(width);
    for (const Datum::List& row : rows) {
      std::ranges::transform(row, row_terms.begin(), [this](const Datum& value) { return term_of(value); });
      table.append(row_terms);
    }
  }

  void add(const std::string& name, const Pairs& pairs) {
    add(name, 2, {});
    for (const auto& [from, to] : pairs) add(name, 2, {{from, to}});
  }

  std::optional<ask::Schema> schema_of(std::string_view name) override {
    const auto found = tables_.find(name);
    if (found == tables_.end()) return std::nullopt;
    std::vector<std::string> columns{"s", "o", "w"};
    columns.resize(found->second.width());
    return ask::Schema{columns, 2};
  }

  ask::Relation& rows_of(const ask::Projection& projection) override {
    const ask::RowList& all = tables_.at(projection.relation);
    ask::RowList& some = projections_.emplace_back(projection.width());
    for (std::size_t i = 0; i < all.size(); ++i) some.append(all[i].first(some.width()));
    return some;
  }

  std::vector<std::string> relation_names() override {
    std::vector<std::string> names;
    for (const auto& [name, table] : tables_) names.insert(names.end(), name);
    return names;
  }

  std::vector<Datum::List> rows(const std::string& query) {
    return ask::evaluate(ask::Program::parse(query, {}, budget), *this).rows;
  }

  Pairs pairs(const std::string& query) {
    Pairs found;
    for (const Datum::List& row : rows(query)) found.emplace(row.at(0).integer(), row.at(1).integer());
    return found;
  }

 private:
  std::map<std::string, ask::RowList, std::less<>> tables_;
  std::deque<ask::RowList> projections_;
};

class Evaluate : public ::testing::Test {
 protected:
  Evaluate() {
    tables.add("e", 3, {{"a", "b", 1}, {"a", "c", 5}, {"b", "c", 1}, {"c", "d", 1}, {"d", "a", 2}});
  }

  void expect(const std::vector<std::pair<std::string, std::string>>& examples) {
    for (const auto& [query, answer] : examples) {
      std::vector<std::string> rows;
      for (Datum::List& row : tables.rows(query)) rows.push_back(Datum(std::move(row)).text());
      EXPECT_EQ(join(rows, " "), answer) << query;
    }
  }

  std::string refusal(const std::string& query) {
    return error_of(ErrorKind::invalid_input, [&] { tables.rows(query); });
  }

  Tables tables;
};

// Cozo 0.7.6 gives these rows too, except that its sums are floats.
TEST_F(Evaluate, RulesMeanWhatTheyDoInCozo) {
  expect({
      {"?[x] := *e{s: x}, not *e{s: x, o: 'c'}", "['c'] ['d']"},
      {"?[x] := not *e{s: x, o: 'c'}, *e{s: x}", "['c'] ['d']"},
      {"r[y] := *e{s: 'b', o: y} r[y] := r[x], *e{s: x, o: y} ?[y] := r[y]", "['a'] ['b'] ['c'] ['d']"},
      {"?[count(w), count_unique(w), sum(w), min(w), max(w), mean(w)] := *e{w}", "[5,3,10,1,5,2.0]"},
      {"t[w] := *e{w} ?[count(w), sum(w)] := t[w]", "[3,8]"},
      {"?[count(s)] := *e{s, o: 'c'} or *e{s, w: 5}", "[3]"},
      {"?[count(w), sum(w), min(w), mean(w)] := *e{w}, w > 9", "[0,0,null,null]"},
      {"?[s, count(w)] := *e{s, w}, w > 9", ""},
      {"?[s, o, w] := *e[s, o, w] :order -w, s :limit 2 :offset 1", "['d','a',2] ['a','b',1]"},
      {"?[x] := x in [1, 1.0, 0.5]", "[0.5] [1] [1.0]"},
      {"?[s] := *e{s, w: 1.0}", ""},
      {"?[y] := y = x + 1, *e{w: x}, *e{w: y}", "[2]"},
      {"d[o, min(w)] := *e['a', o, w] d[o, min(w)] := d[s, v], *e[s, o, u], w = v + u ?[o, w] := d[o, w]",
       "['a',5] ['b',1] ['c',2] ['d',3]"},
  });
}

TEST_F(Evaluate, AggregatesAreExactAndIgnoreTheOrderOfMatches) {
  expect({{"?[sum(x)] := x in [9223372036854775807, 5, -6]", "[9223372036854775806]"},
          {"?[sum(x)] := x in [1e16, 1.0, -1e16]", "[0.0]"},
          {"?[sum(x)] := x in [1e16, -1e16, 1.0]", "[0.0]"},
          {"?[s, collect(w), unique(w)] := *e{s: t, w}, s = t < 'c'",
           "[false,[1,2],[1,2]] [true,[1,1,5],[1,5]]"}});
  EXPECT_THAT(refusal("?[sum(x)] := x in [9223372036854775807, 1]"), HasSubstr("1:3: the sum does not fit"));
  EXPECT_THAT(refusal("?[min(s)] := *e{s}"), HasSubstr("not a number"));
}

TEST_F(Evaluate, AFaultCountsOnlyInAMatchThatNothingRulesOut) {
  tables.add("mixed", 2, {{1, "text"}, {2, 7}, {3, 0}});
  expect({{"k[x] <- [[2], [4], [5], [6]] ?[v] := *mixed[x, v], v > 3, k[x]", "[7]"},
          {"?[r] := *mixed[_, v], r = 9 % v, is_num(v), v != 0", "[2]"},
          {"?[x] := *mixed[x, v], is_num(v) && v > 0, *mixed[9 % v, _]", "[2]"}});
  EXPECT_THAT(refusal("?[v] := *mixed[_, v], v > 3"), HasSubstr("1:25: in '>'"));
  EXPECT_THAT(refusal("?[v] := *mixed[_, v], v"), HasSubstr("not true or false"));
}

TEST_F(Evaluate, AnItemThatRepeatsCountsAgainWhateverElseBindsIt) {
  expect({{"?[sum(x), count(x), collect(x)] := x in [1, 1, 2]", "[4,3,[1,1,2]]"},
          {"?[c, count(c)] := s = 'abab', c in chars(s), *e[c, 'c']", "['a',2] ['b',2]"},
          {"?[count(c)] := c in ['a', 'z', 'a'], *e[c, _]", "[4]"}});
}

TEST_F(Evaluate, AComputedKeyIsLookedUpAndItsGuardsStillHold) {
  tables.add("mixed", 2, {{1, "A"}, {2, 7}});
  expect({{"?[z] := x = 'ZZ', y = lowercase(x), w = y, path(w, 'e*', z)", "['zz']"},
          {"?[o] := *mixed[_, v], t = is_string(v), t, u = lowercase(v), *e[u ++ '', o]", "['b'] ['c']"}});
  EXPECT_THAT(refusal("?[o] := *mixed[_, v], u = lowercase(v), *e[u ++ '', o]"), HasSubstr("in 'lowercase'"));
  EXPECT_THAT(refusal("?[x] := *e['nope', x], x = 1 % 0"), HasSubstr("in '%'"));
}

TEST_F(Evaluate, WhatAShortQueryMultipliesIsChargedOrRefused) {
  const auto repeated = [](std::string_view part, std::size_t times) {
    return join(std::vector(times, part), "");
  };
  const std::string alternatives = repeated(", (x == 1 or x == 2)", 12);
  for (const std::string& query :
       {concat("?[x] := path(x, 'e", repeated("/e", 500), "', _)", alternatives),
        concat("?[x] := x = 1", repeated(", true", 500), alternatives),
        concat("?[x] := x = length(", repeated("[int_range(100000), ", 20), "0", repeated("]", 20), ")")}) {
    tables.budget = ask::Budget({.bytes = 16 << 20});
    EXPECT_THAT(error_of(ErrorKind::over_limit, [&] { tables.rows(query); }), HasSubstr("16 MiB"));
  }
  tables.budget = ask::Budget();
  EXPECT_THAT(refusal(concat("?[", repeated("x, ", 65), "] := x = 1")), HasSubstr("at most 64 columns"));
  EXPECT_THAT(refusal(concat("?[x] := x = ", repeated("(", 9), "1", repeated(repeated("+1", 50) + ")", 9))),
              HasSubstr("nest at most"));
}

TEST_F(Evaluate, UnsafeRulesAndUnknownNamesAreRefused) {
  EXPECT_THAT(refusal("?[targte] := *e{o: target}"),
              HasSubstr("1:3: nothing binds 'targte'; did you mean 'target'?"));
  EXPECT_THAT(refusal("?[x] := *e{s: x} or *e{o: y}"), HasSubstr("nothing binds 'x'"));
  EXPECT_THAT(refusal("?[x] := x = y, y = x"), HasSubstr("nothing binds"));
  EXPECT_THAT(refusal("?[x] := x = 1, not *e{s}"), HasSubstr("'not' needs"));
  EXPECT_THAT(refusal("?[x] := *E[x]"), HasSubstr("did you mean 'e'?"));
  EXPECT_THAT(refusal("?[x] := *e[x]"), HasSubstr("has the columns s, o, w"));
  EXPECT_THAT(refusal("?[x] := *e{x}"), HasSubstr("no column 'x'"));
}

TEST_F(Evaluate, BothWaysToCloseAChainAgreeAndNeitherStartsOver) {
  tables.add("chain", {{1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 6}});
  for (const char* step : {"p[a, b]", "*chain[a, b]"})
    EXPECT_EQ(
        tables.pairs(concat("p[a, b] := *chain[a, b] p[a, c] := ", step, ", p[b, c] ?[a, b] := p[a, b]"))
            .size(),
        15);

  for (int node = 6; node < 1000; ++node) tables.add("chain", {{node, node + 1}});
  for (const char* query :
       {"r[x] := x = 1 r[y] := r[x], *chain[x, y] ?[x] := r[x]", "?[x] := path(1, 'chain*', x)"}) {
    tables.budget = ask::Budget();
    EXPECT_EQ(tables.rows(query).size(), 1000);
    EXPECT_LT(tables.budget.steps(), 100 * 1000);
  }
}

TEST_F(Evaluate, TheBudgetStopsEndlessWorkEvenInsideACondition) {
  const auto stop = [&](const ask::Limits& limits, const char* query) {
    tables.budget = ask::Budget(limits);
    return error_of(ErrorKind::over_limit, [&] { tables.rows(query); });
  };
  const char* endless = "n[x] := x = 0 n[y] := n[x], x >= 0, y = x + 1 ?[x] := n[x]";
  for (std::uint64_t steps = 1000; steps < 1100; ++steps)
    EXPECT_THAT(stop({steps}, endless), HasSubstr(concat(steps, " steps")));
  EXPECT_THAT(stop({.bytes = 1 << 20}, endless), HasSubstr("1 MiB"));
  EXPECT_THAT(stop({.deadline = std::chrono::steady_clock::now()}, endless), HasSubstr("out of time"));
  const std::atomic<bool> yes = true;
  EXPECT_THAT(stop({.is_cancelled = &yes}, endless), HasSubstr("interrupted"));
  EXPECT_THAT(stop({1000}, "?[x] := x = length(int_range(5000))"), HasSubstr("steps"));
  EXPECT_THAT(stop({1000}, "?[x] <- [[1]] :limit length(int_range(5000))"), HasSubstr("steps"));
}

Pairs composed(const Pairs& first, const Pairs& second) {
  Pairs all;
  for (const auto& [a, b] : first) {
    for (const auto& [c, d] : second) {
      if (b == c) all.emplace(a, d);
    }
  }
  return all;
}

/// A path's text, and the pairs that it joins by the algebra of relations.
std::pair<std::string, Pairs> random_path(Random& random, int depth,
                                          const std::map<std::string, Pairs>& steps) {
  if (depth == 0) return random.pick(steps);
  auto [text, pairs] = random_path(random, depth - 1, steps);
  const char mark = random.pick(std::string_view("/|*+?^"));
  if (mark == '/' || mark == '|') {
    auto [other_text, other] = random_path(random, depth - 1, steps);
    if (mark == '|') other.insert(pairs.begin(), pairs.end());
    return {concat('(', text, mark, other_text, ')'), mark == '|' ? other : composed(pairs, other)};
  }
  Pairs result;
  for (const auto& [from, to] : pairs) mark == '^' ? result.emplace(to, from) : result.emplace(from, to);
  for (int node = 0; node < node_count; ++node) {
    if (mark == '*' || mark == '+') result.merge(composed(result, pairs));
    if (mark == '*' || mark == '?') result.emplace(node, node);
  }
  return {mark == '^' ? concat("(^", text, ')') : concat('(', text, mark, ')'), result};
}

TEST(RandomQueries, PathsAgreeWithTheAlgebraOfRelationsWhicheverEndIsBound) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    Tables tables;
    std::map<std::string, Pairs> steps{{"e", random_pairs(random)}, {"f", random_pairs(random)}};
    for (auto& [name, pairs] : steps) {
      // A path of no steps starts from every node that its relations have.
      pairs.insert({{0, 1}, {2, 3}, {4, 3}});
      tables.add(name, pairs);
    }
    const auto [text, expected] = random_path(random, 3, steps);
    const std::string path = concat(", '", text, "', ");
    for (const char* also : {"", ", a in int_range(5)", ", b in int_range(5)"})
      ASSERT_EQ(tables.pairs(concat("?[a, b] := path(a", path, "b)", also)), expected) << text << also;

    Pairs loops = expected;
    std::erase_if(loops, [](const auto& pair) { return pair.first != pair.second; });
    ASSERT_EQ(tables.pairs(concat("?[a, a] := path(a", path, "a)")), loops) << text;
    ASSERT_EQ(tables.pairs(concat("?[a, b] := a in int_range(5), b in int_range(5), not path(a", path, "b)"))
                  .size(),
              25 - expected.size());
    Pairs ends;
    for (const auto& [from, to] : expected) ends.emplace(to, to);
    ASSERT_EQ(tables.pairs(concat("?[b, b] := path(_", path, "b)")), ends) << text;
  }
}

}  // namespace
}  // namespace bbg::test
