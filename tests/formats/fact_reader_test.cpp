// What holds for every format of facts.
#include "bbg/text/compression.h"

#include "formats/fact_testing.h"

namespace bbg::test {
namespace {

using namespace std::string_literals;
using FactReaderTest = FactTest;

const std::vector<std::pair<std::string, std::string>>& one_fact_in_each_format() {
  static const std::vector<std::pair<std::string, std::string>> files{
      {"a.csv", "id,x:p\nx:s,café\n"},
      {"a.tab", "id\tx:p\nx:s\tcafé\n"},
      {"a.tsv", "id;x:p\nx:s;café\n"},
      {"a.csv", "e,a,v\nx:s,x:p,café\n"},
      {"a.json", "[\n{\"id\": \"x:s\", \"x:p\": \"café\"}\n]"},
      {"a.ndjson", "\n{\"@id\": \"x:s\", \"x:p\": \"caf\\u00e9\"}\n"},
      {"a.facts", "\n{\"v\": \"café\", \"e\": \"x:s\", \"a\": \"x:p\"}\n"},
      {"a.nt", "# a comment\n<x:s> <x:p> \"café\" .\n"},
      {"a.ttl", "@prefix : <x:> .\n:s :p 'café' .\n\n"},
      {"a.ttl", "prefix : <x:>\r:s :p 'café' .\r"},
  };
  return files;
}

TEST_F(FactReaderTest, TheFormatComesFromTheExtensionOrTheContent) {
  for (const auto& [name, content] : one_fact_in_each_format()) {
    for (const std::string& given : {name, "-"s}) {
      EXPECT_THAT(read(given, content), ElementsAre("x:s x:p \"café\"")) << content;
    }
    EXPECT_THAT(read(name, ""), IsEmpty());
  }
  EXPECT_THAT(warnings.all, IsEmpty());
  EXPECT_THAT(read("a.json", "id,n\na,1\n", {.format = fact_format_named("csv")}), ElementsAre("a n \"1\""));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [] { std::ignore = fact_format_named("xml"); }),
              HasSubstr("ttl, facts, tribles"));
  expect_refusals({{"a.rdf", "<?xml version=\"1.0\"?>", "a.rdf:1: this is XML"},
                   {"a", "\x89PNG\r\n\x1a\n\0\0"s, "not a text file"}});
}

TEST_F(FactReaderTest, EncodingAndCompressionChangeNothing) {
  const std::string plain = "name\ncafé\n";
  const std::u16string_view wide = u"\ufeffname\ncafé\n";
  for (const std::string& saved :
       {"\xef\xbb\xbf" + plain, std::string(as_text(std::as_bytes(std::span(wide)))), "name\ncaf\xe9\n"s,
        std::string(as_text(compress(as_bytes(plain)).view()))}) {
    EXPECT_EQ(read_scoped("a.csv", saved), read_scoped("a.csv", plain));
  }
}

TEST_F(FactReaderTest, BlankNodesBelongToOneFile) {
  for (const auto& [extension, content] : {std::pair(".csv", "n\n1\n"s),
                                           {".json", "{\"n\": 1}"},
                                           {".nt", "_:a <x:p> _:b ."},
                                           {".ttl", "[] <x:p> 1 ."}}) {
    const Lines facts = read_scoped("a"s + extension, content);
    EXPECT_THAT(facts, ElementsAre(::testing::ContainsRegex("^_:[a-z2-7]{16}_")));
    EXPECT_EQ(read_scoped("folder/a"s + extension, content), facts);
    EXPECT_NE(read_scoped("b"s + extension, content), facts);
    EXPECT_NE(read_scoped("a"s + extension, content + "\n"), facts);
  }
}

TEST_F(FactReaderTest, ARefusalByTheSinkGainsItsLine) {
  for (const auto& file : one_fact_in_each_format()) {
    for (const ErrorKind kind : {ErrorKind::invalid_input, ErrorKind::io}) {
      FactLog sink;
      sink.describe = [kind](const Fact&) -> std::string { fail(kind, "no"); };
      EXPECT_EQ(error_of(kind, [&] { read_into(sink, file.first, file.second); }),
                kind == ErrorKind::io ? "no" : file.first + ":2: no");
    }
  }
}

TEST_F(FactReaderTest, NumbersAreNeverRounded) {
  for (const std::string number :
       {"9007199254740993", "18446744073709551616", "18446744069414584321", "19.990", "1E2", "-0", "1e999"}) {
    EXPECT_THAT(read("a.csv", "id,n\na," + number), ElementsAre(concat("a n \"", number, '"')));
    EXPECT_THAT(read("a.csv", concat("e,a,v,type\na,n,", number, ",number")), ElementsAre("a n " + number));
    EXPECT_THAT(read("a.json", concat("{\"id\":", number, ",\"n\":", number, '}')),
                ElementsAre(concat(number, " n ", number)));
    EXPECT_THAT(read("a.facts", concat(R"({"e":"a","a":"n","v":)", number, '}')),
                ElementsAre("a n " + number));
    EXPECT_THAT(read("a.ttl", concat("<a> <n> ", number, '.')),
                ElementsAre(HasSubstr(concat('"', number, "\"^^"))));
  }
  EXPECT_THAT(read("a.csv", "id,n\n007,007"), ElementsAre("007 n \"007\""));
  expect_refusals({{"a.json", "{\"n\": 007}", "'007' is not a value"}});
}

TEST_F(FactReaderTest, WhateverSurvivesDamageCanBeWrittenInEveryFormat) {
  Random random(3);
  std::size_t accepted = 0;
  for (int round = 0; round < 3000; ++round) {
    auto [name, content] = random.pick(one_fact_in_each_format());
    content.replace(random.below(content.size()), random.below(3), hostile_text(random));
    Lines facts;
    try {
      facts = read_scoped(name, content);
    } catch (const Error& error) {
      ASSERT_THAT(error.what(), ::testing::StartsWith(name + ':'));
      continue;
    }
    ++accepted;
    for (const FactOutput format : {FactOutput::facts, FactOutput::nt, FactOutput::csv}) {
      std::string text;
      read_into(*fact_writer(format, [&](std::string_view piece) { text += piece; }), name, content);
      ASSERT_EQ(read_scoped("-", text).size(), facts.size()) << printable(content);
    }
  }
  EXPECT_GT(accepted, 500);
}

TEST_F(FactReaderTest, TheFactsFormIsChecked) {
  const std::string first = "{\"e\":\"a\",\"a\":\"b\",\"v\":1}\n";
  const auto second = [&](const char* rest) { return concat(first, R"({"e":"a","a":"b")", rest, '}'); };
  const std::string header = "e,a,v,type,datatype,lang\n";
  expect_refusals({
      {"-", second(""), "-:2: this fact has no 'v'"},
      {"-", second(R"(,"v":null)"), "-:2: this fact has no 'v'"},
      {"-", second(R"(,"v":[1])"), "-:2: a fact has one"},
      {"-", second(R"(,"v":1,"v":2)"), "-:2: a fact has one"},
      {"-", second(R"(,"v":1,"x":2)"), "-:2: a fact has no key 'x'"},
      {"-", second(R"(,"v":"","type":"entity")"), "-:2: a name cannot be empty"},
      {"-", second(R"(,"v":"x","lang":"en","datatype":"x:y")"), "-:2: a value has at most one"},
      {"-", header + "a,b,007,number", "-:2: '007' is not a number"},
      {"-", header + "a,b,TRUE,boolean", "-:2: 'TRUE' is not a boolean"},
      {"-", header + "a,b,c,,date", "-:2: 'date' is not a datatype"},
      {"-", header + "a,b,c,,,en_GB", "-:2: 'en_GB' is not a language tag"},
      {"-", header + "a,b,,,,", "-:2: this fact has no 'v'"},
      {"-", header + ",b,c", "-:2: a name cannot be empty"},
      {"-", "e,a,v,\na,b,c,d", "-:2: column 4 has data but no name"},
  });
  EXPECT_THAT(read("-", first, {.id = "e"}), ElementsAre("a a \"b\"", "a v 1"));
  EXPECT_THAT(read("-", first, {.format = FactFormat::jsonl}), ::testing::SizeIs(3));
  EXPECT_THAT(read("-", "e,a,v\nx,y,z", {.id = "e"}), ElementsAre("x a \"y\"", "x v \"z\""));
}

}  // namespace
}  // namespace bbg::test
