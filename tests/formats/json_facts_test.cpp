#include <nlohmann/json.hpp>

#include <set>

#include "bbg/text/json_reader.h"

#include "formats/fact_testing.h"

namespace bbg::test {
namespace {

using ::testing::MatchesRegex;
using JsonFactsTest = FactTest;

TEST_F(JsonFactsTest, EachValueGivesAFact) {
  EXPECT_THAT(read("a.json", R"([{"s": "\ud83d\ude00\u0000\/", "no": null, "n": [1.50, [true, null], []],
                                  "o": {"@id": 7, "x": ""}, "id": "a"}] {"id": null, "n": "1"})"),
              ElementsAre("a s \"\U0001f600\\u0000/\"", "a n 1.50", "a n true", "a o <7>", "7 x \"\"",
                          "_:2 n \"1\""));
  EXPECT_THAT(warnings.all, ElementsAre(HasSubstr("a.json:2: an object with no 'id'")));
  EXPECT_THAT(read("a.json", R"({"id": 1, "key": "k"})", {.id = "key"}), ElementsAre("k id 1"));
}

TEST_F(JsonFactsTest, ANestedObjectIsNamedByItsContent) {
  const Lines facts =
      read("a.json", R"({"id": "a", "o": [{"x": [1, 2], "y": {"z": 1}}, {"x": "1"}, {"x": 1}]})");
  EXPECT_THAT(facts.front(), MatchesRegex("a o a/o/[a-z2-7]{8}"));
  EXPECT_EQ(std::set(facts.begin(), facts.end()).size(), 9);
  EXPECT_THAT(read("b.json", R"({"o": [{"x": 1}, {"y": {"z": 1}, "x": [2, 1]}, {"x": "1"}], "id": "a"})"),
              ::testing::UnorderedElementsAreArray(facts));
}

TEST_F(JsonFactsTest, NamesStayShortAndDistinctUnderDeepNesting) {
  std::string nested = "1";
  for (std::size_t depth = 0; depth < max_json_depth; ++depth) nested = concat("{\"child\":", nested, '}');
  FactLog log;
  log.describe = [](const Fact& fact) { return std::string(fact.entity.text); };
  read_into(log, "a.json", nested);
  EXPECT_EQ(std::set(log.lines.begin(), log.lines.end()).size(), max_json_depth);
  EXPECT_THAT(log.lines, ::testing::Each(::testing::SizeIs(::testing::Le(209))));
  expect_refusals({{"a.json", concat('[', nested, ']'), "a.json:1: values nest more than 256"}});
}

TEST_F(JsonFactsTest, SiblingsWhoseShortDigestsCollideStayDistinct) {
  const Lines facts = read("a.json", R"({"id": "a", "o": [{"n": 426521}, {"n": 765023}]})");
  ASSERT_EQ(facts.size(), 4);
  EXPECT_THAT(facts[2], MatchesRegex(facts[0] + "[a-z2-7]{24}"));
}

TEST_F(JsonFactsTest, BadInputNamesItsLineAndCause) {
  expect_refusals({
      {"a.json", "[{},\n3]", "a.json:2: a record is an object"},
      {"a.json", "{\n\"id\": \"\"\n}", "a.json:2: 'id' names its object"},
      {"a.json", "{\"id\": [1]}", "a.json:1: 'id' names its object"},
      {"a.json", R"({"id": 1, "@id": 2})", "both 'id' and '@id'"},
      {"a.json", "{\"a\": 1,\n\"\": 1\n}", "a.json:2: a key cannot be empty"},
      {"a.json", R"({"a": "\ud800"})", "half of a surrogate pair"},
      {"a.json", R"({"a": "C:\data"})", "after a backslash"},
      {"a.json", R"({"a": "\u12"})", "four hex digits"},
      {"a.json", "{\"a\": \"x\ny\"}", "a.json:1: this is not valid JSON: expected a closing quote"},
      {"a.json", "{\"a\": 1\n\"b\": 2}", "a.json:2: this is not valid JSON: expected ',' or '}'"},
      {"a.json", "[{\"a\": 1},\n", "a.json:1: this is not valid JSON: expected a value, but the file ends"},
  });
}

TEST(JsonReader, AcceptsWhatAnotherParserAccepts) {
  const std::string sample =
      R"([{"a": [1, -0.5e+3, true, null], "b\n": {}, "": "\u20ac\ud83d\ude00"}, [], false])";
  const std::string_view symbols = "[]{},:\"\\ \n019.e-+ud";
  Random random(5);
  Reporter silent;
  for (int round = 0; round < 3000; ++round) {
    std::string text = sample;
    text.replace(1 + random.below(text.size() - 4), random.below(3), random.below(2), random.pick(symbols));
    const TextInput input = text_input("-", text, silent);
    bool valid = true;
    try {
      JsonReader json(input, silent);
      while (json.next() != JsonToken::end) json.release_texts();
    } catch (const Error&) {
      valid = false;
    }
    ASSERT_EQ(valid, nlohmann::json::accept(text)) << text;
  }
}

}  // namespace
}  // namespace bbg::test
