#include "formats/fact_testing.h"

namespace bbg::test {
namespace {

using ValueTypesTest = FactTest;

std::string xsd_literal(std::string_view text, std::string_view type) {
  return concat('"', text, "\"^^http://www.w3.org/2001/XMLSchema#", type);
}

TEST_F(ValueTypesTest, AColumnHasTheTypeThatAllItsCellsHave) {
  const auto column = [&](std::string_view first, std::string_view second) {
    const Lines lines = read("a.csv", concat("id,v\na,", first, "\nb,\nc,", second, '\n'), {.typed = true});
    return concat(lines.at(0).substr(4), ' ', lines.back().substr(4));
  };
  EXPECT_EQ(column("19.990", "-1E2"), "19.990 -1E2");
  EXPECT_EQ(column("TRUE", "false"), "true false");
  EXPECT_EQ(column("1", "0"), "1 0");
  EXPECT_EQ(column("1815-12-10", "2024-02-29 09:30+01:00"),
            xsd_literal("1815-12-10", "date") + ' ' + xsd_literal("2024-02-29T09:30:00+01:00", "dateTime"));
  EXPECT_EQ(column("\"\"", "7"), "7 7");
  for (const auto& [first, second] : {std::pair("90210", "00501"),
                                      {"1", "+15551234"},
                                      {"1", "true"},
                                      {"1", "NaN"},
                                      {"1.5", "1.5.2"},
                                      {"2024-01-01", "2023-02-29"},
                                      {"2024-01-01", "2024-01-01T24:00:00"},
                                      {"2024-01-01", "2024-01-01T10:00.5"},
                                      {"01/02/2024", "01/03/2024"}}) {
    EXPECT_EQ(column(first, second), concat('"', first, "\" \"", second, '"'));
  }
}

TEST_F(ValueTypesTest, AColumnThatAFewCellsKeepAsTextGetsAWarning) {
  read("a.csv", "id,n,zip,title\n1,1,90210,1984\n2,n/a,00501,Emma\nc,3,10001,Dune\n", {.typed = true});
  EXPECT_THAT(warnings.all, ElementsAre(HasSubstr("a.csv:3: the column 'n' stays text because of 'n/a'")));
}

TEST_F(ValueTypesTest, ASuffixDeclaresATypeAndIsDropped) {
  const std::string table = "id:int,n:int,zip:String,dc:title,x : double,on:bool\n01,+007.0,12345,7,.5,1\n";
  EXPECT_THAT(read("a.csv", table, {.typed = true}),
              ElementsAre("01 n 7", "01 zip \"12345\"", "01 dc:title 7", "01 x 0.5", "01 on true"));
  EXPECT_THAT(read("a.csv", table), ::testing::Contains("01 n:int \"+007.0\""));
}

TEST_F(ValueTypesTest, AnOptionOverridesOneColumn) {
  const std::string table = "id,Zip:int,n,dc:date,boss\na,00501,1,soon,b\n";
  EXPECT_THAT(read("a.csv", table, {.typed = true, .types = {"zip=string", "dc:date=text", "5=entity"}}),
              ElementsAre("a Zip \"00501\"", "a n 1", "a dc:date \"soon\"", "a boss b"));
  EXPECT_THAT(read("a.csv", table, {.types = {"n=number"}}),
              ElementsAre("a Zip:int \"00501\"", "a n 1", "a dc:date \"soon\"", "a boss \"b\""));
}

TEST_F(ValueTypesTest, RdfDatatypesGiveNumbersAndBooleans) {
  const std::string turtle = R"(@prefix : <http://www.w3.org/2001/XMLSchema#> .
    <s> <p> 01, +1.50, 1.e3, "0"^^:boolean, " 7 "^^:unsignedByte, "7", "7"@en, "INF"^^:double, "2026"^^:gYear .)";
  EXPECT_THAT(read("a.ttl", turtle, {.typed = true}),
              ElementsAre("s p 1", "s p 1.50", "s p 1e3", "s p false", "s p 7", "s p \"7\"", "s p \"7\"@en",
                          "s p " + xsd_literal("INF", "double"), "s p " + xsd_literal("2026", "gYear")));
}

TEST_F(ValueTypesTest, KeysAndAttributesTakeTypesToo) {
  const FactOptions options{.typed = true, .types = {"n=int", "zip=string", "absent=date"}};
  EXPECT_THAT(read("a.json", R"({"id": "a", "n": ["1", {"id": "b"}], "zip": 12345, "s": "2"})", options),
              ElementsAre("a n 1", "a n b", "a zip \"12345\"", "a s \"2\""));
  EXPECT_THAT(warnings.all, ElementsAre("a.json has no value under 'absent', which --type names"));
  EXPECT_THAT(read("a.csv", "e,a,v\na,n,1\na,s,2\n", options), ElementsAre("a n 1", "a s \"2\""));
}

TEST_F(ValueTypesTest, WhatDoesNotFitNamesItsPlace) {
  const FactOptions typed{.typed = true};
  expect_refusals({
      {"a.csv", "id,n:int\na,1\nb,1.5\n", "a.csv:3: '1.5' under 'n' is not a whole number", typed},
      {"a.csv", "id,n:int\na,4.000\n", "a.csv:2: '4.000' under 'n' is not a whole number", typed},
      {"a.csv", "id;n:double\na;1,5\n", "a.csv:2: '1,5' under 'n' is not a number", typed},
      {"a.csv", "id,n:double\na,1e\n", "--type 'n=string'", typed},
      {"a.csv", "id,n:double\na,1.2.3\n", "is not a number", typed},
      {"a.csv", "id,n:bool\na,maybe\n", "a.csv:2: 'maybe' under 'n' is not true or false", typed},
      {"a.csv", "id,n:date\na,01/02/2024\n", "a.csv:2: '01/02/2024' under 'n' is not a date", typed},
      {"a.csv", "id,n:int,n\na,1,2\n", "a.csv:1: two columns are named 'n'", typed},
      {"a.nt", "\n<x:s> <x:p> \"a\"^^<http://www.w3.org/2001/XMLSchema#int> .", "a.nt:2: 'a' under 'x:p'",
       typed},
      {"a.json", "{\"id\": 1,\n\"n\": true}", "a.json:2: 'true' under 'n'", {.types = {"n=number"}}},
      {"a.csv",
       "id,n\na,1\n",
       "a.csv:1: --type names 'm', but there is no such column",
       {.types = {"m=int"}}},
      {"a.csv", "id,n\na,1\n", "--type takes COL=TYPE", {.types = {"n=real number"}}},
      {"a.csv", "id,n\na,1\n", "--type takes COL=TYPE", {.types = {"int"}}},
      {"a.ttl", "", "--base takes an absolute IRI", {.base = "data/"}},
  });
}

TEST_F(ValueTypesTest, ABaseResolvesRelativeIris) {
  EXPECT_THAT(
      read("a.ttl", "@prefix : <v#> . <> :p <../o> . @base <c/> . <s> :p <x:o> .", {.base = "http://h/a/b"}),
      ElementsAre("http://h/a/b http://h/a/v#p http://h/o", "http://h/a/c/s http://h/a/v#p x:o"));
  EXPECT_THAT(read("a.csv", "id,n\na,1\n", {.base = "http://h/"}), ElementsAre("a n \"1\""));
  EXPECT_THAT(warnings.all, ElementsAre("a.csv is not RDF, so --base does not apply to it"));
}

TEST_F(ValueTypesTest, TheCallerLearnsWhereThereIsNoValue) {
  const auto without_value = [&](const std::string& name, std::string_view text, bool typed = false) {
    Lines places;
    const auto note = [&](const Name& e, const Name& a) { places.push_back(concat(e.text, ' ', a.text)); };
    read(name, text, {.on_no_value = note, .typed = typed});
    return places;
  };
  const std::string table = "id,a:int,,b\nx,,,\"\"\ny,\"\"\n";
  EXPECT_THAT(without_value("a.csv", table), ElementsAre("x a:int", "y b"));
  EXPECT_THAT(without_value("a.csv", table, true), ElementsAre("x a", "y a", "y b"));
  EXPECT_THAT(
      without_value("a.json", R"({"id": "x", "@id": null, "": null, "a": null, "b": [], "c": [1], "d": "",
                                          "e": {"id": "y", "f": [[]]}})"),
      ElementsAre("x a", "x b", "y f"));
}

}  // namespace
}  // namespace bbg::test
