#include <cmath>

#include "bbg/ask/syntax/program.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

using ask::Datum;
using Examples = std::vector<std::pair<const char*, const char*>>;

Datum value_of(std::string_view text, const ask::Parameters& parameters = {}) {
  ask::Budget budget;
  return std::get<ask::ConstantRows>(
             ask::Program::parse(concat("?[x] <- [[\n", text, "]]"), parameters, budget).rules.at(0).body)
      .at(0)
      .at(0);
}

void expect_values(const Examples& examples) {
  for (const auto& [text, value] : examples) EXPECT_EQ(value_of(text).text(), value) << text;
}

// The values on the right are those that Cozo 0.7.6 gives.
TEST(Expression, MeansWhatItDoesInCozo) {
  expect_values({
      {"[7/2, 6/2, to_int(7/2), floor(7/2), -7%2, 7.5%2, 2^3, 2^3^2]", "[3.5,3.0,3,3.0,-1,1.5,8.0,512.0]"},
      {"[round(2.5), round(-2.5), round(2), ceil(2.1), abs(-2), signum(-2.5), sqrt(4)]",
       "[3.0,-3.0,2,3.0,2,-1,2.0]"},
      {"[to_int(-2.7), to_int('12'), to_int(true), to_float('1e3'), to_float(null)]", "[-2,12,1,1000.0,0.0]"},
      {"[to_string(1), to_string(1.0), to_string('a'), to_string(null)]", "['1','1.0','a','null']"},
      {"[to_bool(0), to_bool(''), to_bool([]), to_bool('a'), to_bool(0.5)]", "[false,false,false,true,true]"},
      {"[length('héé'), length([1,2]), chars('hé'), from_substrings(['a','b'])]", "[3,2,['h','é'],'ab']"},
      {"[trim(' a '), trim_start(' a '), trim_end(' a '), concat('a','b','c')]", "['a','a ',' a','abc']"},
      {"[str_includes('abc','b'), starts_with('abc','a'), ends_with('abc','c')]", "[true,true,true]"},
      {"[first([]), last([1,2]), get([1,2],-1), maybe_get([1],3), slice([1,2,3],1,-1)]",
       "[null,2,2,null,[2]]"},
      {"[reverse([1,2]), sorted([2,'a',1.5]), append([1],2), prepend([1],2)]",
       "[[2,1],[1.5,2,'a'],[1,2],[2,1]]"},
      {"[[1]++[2], is_in(1,[1.0]), int_range(3), int_range(1,3), [1,2,]]",
       "[[1,2],false,[0,1,2],[1,2],[1,2]]"},
      {"[min(1,2.0), max(1,2.0), min(1,1.0), coalesce(null,2), null~null]", "[1,2.0,1,2,null]"},
      {"[1 == 1.0, [1] == [1.0], 1 != 'a', false < true, [1] < [2], 1 >= 1.0]",
       "[true,false,true,true,true,true]"},
      {"[false && 1, true || 1, if(true,1,1%0), if(false,1), !true == false]", "[false,true,1,null,true]"},
      {"[is_null(1), is_int(1), is_float(1), is_num(1), is_infinite(1/0)]", "[false,true,false,true,true]"},
      {"[0x1f, 0b11, 0o7, 1_000, 1e3, 1.5e-1, 1., 007]", "[31,3,7,1000,1000.0,0.15,1.0,7]"},
      {R"([length("\n"), length('\n')])", "[2,1]"},
  });
}

TEST(Expression, HasTheUsualPrecedence) {
  expect_values({{"[1+7%4, -2^2, 2^-1, 8-2-1, 2*-3, 1<-1, 1~1+2]", "[4,-4.0,0.5,5,-6,false,1]"},
                 {"true || false && false", "true"},
                 {"uppercase('aé{') ++ lowercase('AÉ')", "'Aé{aÉ'"}});
}

TEST(Expression, IntegersAreExact) {
  expect_values(
      {{"9007199254740993 > 9007199254740992.0", "true"},
       {"9223372036854775807 < 9223372036854775808.0", "true"},
       {"[-1 > -1.5, 9007199254740992 + 1, (-9223372036854775807 - 1) % -1]", "[true,9007199254740993,0]"}});
}

TEST(Expression, AFaultIsAnErrorAtItsOperator) {
  for (const auto& [text, message] : Examples{
           {"5 % 0", "2:3: in '%', there is no remainder"},
           {"1 + (9223372036854775807 + 1)", "2:26: in '+', the result does not fit"},
           {"abs(-9223372036854775807 - 1)", "does not fit"},
           {"to_int(1e19)", "does not fit"},
           {"9223372036854775808", "2:1: '9223372036854775808' is not a number that fits"},
           {"'é' < 1", "2:5: in '<'"},
           {"0/0", "not a number"},
           {"2^0.5", "must be whole"},
           {"!1", "not true or false"},
           {"get([1], 1)", "no item 1"},
           {"slice([1,2,3], 2, 1)", "no part"},
           {"int_range(9223372036854775807)", "MiB"},
           {"lenght('a')", "2:1: there is no function 'lenght'; did you mean 'length'?"},
           {"abs(1, 2)", "at most 1 argument"},
           {"libc6", "a string needs quotes"},
           {"'\\ud800'", "escape"},
       }) {
    const std::string written = text;
    const std::string error = error_of(ErrorKind::invalid_input, [&] { value_of(written); });
    EXPECT_THAT(error, HasSubstr(message));
    EXPECT_EQ(error.rfind("query:"), 0) << error;
  }
}

TEST(Datum, ValuesSortByTypeAndTheirTextReadsBack) {
  const Datum::List ascending{Datum(),
                              false,
                              true,
                              -HUGE_VAL,
                              -1.5,
                              -1,
                              0,
                              0.0,
                              5e-324,
                              1,
                              1.0,
                              std::int64_t{INT64_MAX},
                              0x1p63,
                              1e300,
                              HUGE_VAL,
                              "",
                              "\n'\\",
                              "a",
                              "é",
                              Datum::List(),
                              Datum::List{1, "a"},
                              Datum::List{1.0, 0}};
  for (std::size_t i = 0; i < ascending.size(); ++i) {
    EXPECT_EQ(value_of(ascending[i].text()), ascending[i]) << ascending[i].text();
    for (std::size_t j = 0; j < ascending.size(); ++j)
      EXPECT_EQ(ascending[i] <=> ascending[j], i <=> j) << i << ' ' << j;
  }
  EXPECT_EQ(value_of("1/(-1 * 0.0)"), Datum(HUGE_VAL));
}

TEST(Datum, AParameterIsAValueAndNeverText) {
  EXPECT_EQ(value_of("$name", {{"name", "'] ?[x] <- [['"}}), "'] ?[x] <- [['");
  EXPECT_THAT(error_of(ErrorKind::invalid_input,
                       [] {
                         value_of("$nmae", {{"name", 1}});
                       }),
              HasSubstr("did you mean 'name'"));
}

}  // namespace
}  // namespace bbg::test
