#include "bbg/ask/rules/strata.h"
#include "bbg/base/text.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

using ask::Goal;
using ask::PathPattern;
using ask::Program;

std::string shape_of(const Goal& goal) {
  constexpr std::array<const char*, 10> marks{"", "*", "path", "~", "=", "in", "test", "all", "any", "not"};
  std::vector<std::string> parts;
  std::ranges::transform(goal.goals, std::back_inserter(parts), shape_of);
  return concat(marks.at(static_cast<std::size_t>(goal.kind)), goal.name,
                parts.empty() ? "" : concat('(', join(parts, " "), ')'));
}

Program parsed(std::string_view text, const ask::Parameters& parameters = {}) {
  ask::Budget budget;
  return Program::parse(text, parameters, budget);
}

Goal body_of(std::string_view text) {
  return std::get<Goal>(parsed(concat("?[x] := ", text)).rules.at(0).body);
}

std::string refusal(const std::string& text) {
  return error_of(ErrorKind::invalid_input, [&] { std::ignore = ask::stratify(parsed(text)); });
}

TEST(Program, CommaIsLooserThanOrWhichIsLooserThanAnd) {
  EXPECT_EQ(shape_of(body_of("a[x] or b[x], c[x]")), "all(any(a b) c)");
  EXPECT_EQ(shape_of(body_of("a[x] or (b[x], c[x])")), "any(a all(b c))");
  EXPECT_EQ(shape_of(body_of("not a[x] and b[x] or c[x]")), "any(all(not(a) b) c)");
  EXPECT_EQ(shape_of(body_of(
                "(x + 1) * 2 > 3, y = x == 1, z in [1], not x > 1, *'http://a/b'[x, _], path(x, 'a+', _)")),
            "all(test = in not(test) *http://a/b path)");
}

TEST(Program, AColumnAloneIsItsOwnVariable) {
  const Goal goal = body_of("*axon{from: _, to, weight: 1 + 1}");
  EXPECT_THAT(goal.columns.value(), ElementsAre("from", "to", "weight"));
  EXPECT_EQ(goal.arguments.at(0).kind, ask::Expression::Kind::wildcard);
  EXPECT_EQ(goal.arguments.at(1).variable, "to");
  ask::Budget budget;
  EXPECT_EQ(goal.arguments.at(2).evaluate(budget), 2);
}

TEST(Program, RulesMayStartLikeKeywordsAndNeedNoSeparator) {
  const Program program = parsed(R"(
      :order -count(y), +x  # Before its rule.
      notes[] <- $rows  /* The head is
                           implied. */
      order[x] := notes[x, _] input[x] := order[x];
      rank[n, r] <~ PageRank(notes[], *axon{from, to}, iterations: 2 * 5)
      ?[x, count(y)] := input[x], rank[x, y] :limit $n :offset 1)",
                                 {{"rows", ask::Datum::List(2, ask::Datum::List{1, 2})}, {"n", 3}});
  EXPECT_EQ(program.rules.at(0).head.size(), 2);
  EXPECT_EQ(program.rules.at(2).place.line, 5);
  const auto& call = std::get<ask::AlgorithmCall>(program.rules.at(3).body);
  EXPECT_EQ(call.inputs.size(), 2);
  EXPECT_EQ(call.options.at("iterations"), 10);
  EXPECT_THAT(program.order, ElementsAre(ask::SortKey{1, true}, ask::SortKey{0, false}));
  EXPECT_EQ(std::pair(program.limit.value(), program.offset), std::pair(3UL, 1UL));
  EXPECT_EQ(ask::stratify(program).size(), 5);
}

TEST(Program, ErrorsHaveALineAndAColumn) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "1:1: there is no result"},
           {"?[x] :=\n  *e[x", "2:7: expected ',' or ']', but the query ends"},
           {"?[1] := a[x]", "1:3: expected a variable"},
           {"?[cuont(x)] := x = 1", "1:3: there is no aggregate 'cuont'; did you mean 'count'?"},
           {"depends[x] := x = 1\n?[x] := depend[x]",
            "2:9: there is no rule 'depend'; did you mean 'depends'?"},
           {"?[x] := axon[x]", "starts with '*'"},
           {"?[x] := axon{x}", "write '*axon{...}'"},
           {"a[x] := x = 1 ?[x] := a[x, _]", "1:23: 'a' has 1 column, not 2"},
           {"?[x] := x = 1\n?[min(x)] := x = 2", "2:1: '?' has other columns or aggregates on line 1"},
           {"?[x] := 1 = x", "'==' compares"},
           {"?[x] := x = a[1]", "1:13: expected a value"},
           {"?[x] := x = _", "whole argument"},
           {"?[x] <- [[1], [1, 2]]", "a row has 2 values"},
           {"?[x] <- [1]", "1:9: '1' is not a list"},
           {"?[x] := x = 1 :order y", "1:22: the result has no column 'y'"},
           {"?[x] := x = 1 :limit -1", "whole number"},
           {"?[x] := x = 1 :put e {x}", "only reads"},
           {"?[x] := x = 'open", "1:13: this string is never closed"},
           {"?[x] := path(x, 'a//b', _)", "1:17: this path needs an attribute"},
           {"a[x] := x = 1, not b[x] b[x] := a[x] ?[x] := a[x]", "1:20: 'b' depends on itself through 'not'"},
           {"a[count(x)] := a[x] ?[x] := a[x]", "through an aggregate"},
           {"a[x] <~ PageRank(a[]) ?[x] := a[x]", "through an algorithm"},
       }) {
    EXPECT_THAT(refusal(text), HasSubstr(message));
  }
}

TEST(Program, DepthIsBoundedButLengthCostsNoStack) {
  for (const std::string_view piece : {"(", "[", "-", "not ", "1+", "2^", "abs("}) {
    std::string text = "?[x] := ";
    for (int i = 0; i < 10'000; ++i) text += piece;
    EXPECT_THAT(refusal(text), HasSubstr("nest at most")) << piece;
  }
  std::string chain = "?[x] := r0[x] r10000[x] := x = 1";
  for (int i = 0; i < 10'000; ++i) chain += ", x > 0";
  for (int i = 0; i < 10'000; ++i) chain += concat(" r", i, "[x] := r", i + 1, "[x]");
  EXPECT_EQ(ask::stratify(parsed(chain)).size(), 10'002);
}

TEST(Program, AnyTextParsesOrIsRefused) {
  const std::string good =
      "r[a, min(b)] := *e{s: a, o: 'x\\n'}, not (r[a, _] or b in [1.5e3, -2]) ?[a] <~ P(r[], k: 1) :order -a";
  Random random(1);
  int accepted = 0;
  for (int round = 0; round < 3000; ++round) {
    std::string text = good;
    text.replace(random.below(text.size()), random.below(4),
                 good.substr(random.below(good.size()), random.below(4)));
    try {
      accepted += parsed(text).rules.empty() ? 0 : 1;
    } catch (const Error& error) {
      ASSERT_THAT(error.what(), ::testing::StartsWith("query:1:")) << text;
    }
  }
  EXPECT_THAT(accepted, ::testing::AllOf(::testing::Gt(200), ::testing::Lt(1500)));
}

TEST(Strata, AreTheCyclesOfRandomProgramsInAnOrderThatWorks) {
  constexpr std::size_t count = 7;
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    std::array<std::array<bool, count>, count> reaches{};
    std::string text = "?[x] := r0[x]";
    for (std::size_t rule = 0; rule < count; ++rule) {
      text += concat(" r", rule, "[min(x)] := x = 1");
      for (std::uint64_t calls = random.below(3); calls > 0; --calls) {
        const std::size_t callee = random.below(count);
        reaches[rule][callee] = true;
        text += concat(" or r", callee, "[x]");
      }
    }
    for (std::size_t step = 0; step < count * count * count; ++step) {
      const std::size_t via = step / count / count;
      reaches[step / count % count][step % count] |=
          reaches[step / count % count][via] && reaches[via][step % count];
    }

    const Program program = parsed(text);
    const std::vector<ask::Stratum> strata = ask::stratify(program);
    ASSERT_EQ(strata.back().rules.at(0)->name, "?");
    std::map<std::size_t, std::size_t> level;
    for (std::size_t i = 0; i + 1 < strata.size(); ++i) {
      for (const ask::Rule* rule : strata[i].rules) level[std::stoul(rule->name.substr(1))] = i;
    }
    for (std::size_t rule = 0; rule < count; ++rule)
      ASSERT_EQ(level.contains(rule), rule == 0 || reaches[0][rule]) << text;
    for (const auto& [a, at] : level) {
      ASSERT_EQ(strata[at].is_recursive, reaches[a][a]) << text;
      for (const auto& [b, other] : level) {
        ASSERT_EQ(at == other, a == b || (reaches[a][b] && reaches[b][a])) << text;
        ASSERT_TRUE(!reaches[a][b] || other <= at) << text;
      }
    }
  }
}

TEST(PathPattern, AnInverseReversesASequence) {
  const auto path = [](std::string_view text) { return PathPattern::parse(text, {}); };
  using enum PathPattern::Kind;
  EXPECT_EQ(path("a / <x:y/z>+ | ^b"),
            (PathPattern{alternatives,
                         "",
                         {{sequence, "", {{step, "a"}, {at_least_once, "", {{step, "x:y/z"}}}}},
                          {inverse_step, "b"}}}));
  EXPECT_EQ(path("^(a/(^b|c)*)?"), path("((b|^c)*/^a)?"));
  for (const char* bad : {"", "a b", "(a", "a**", "<>", "<a", "a|"})
    error_of(ErrorKind::invalid_input, [&] { path(bad); });
}

}  // namespace
}  // namespace bbg::test
