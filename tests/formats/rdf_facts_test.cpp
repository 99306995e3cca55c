#include <map>

#include "bbg/base/iri.h"

#include "formats/fact_testing.h"

namespace bbg::test {
namespace {

using namespace std::string_literals;
using RdfFactsTest = FactTest;

constexpr std::string_view xsd = "^^http://www.w3.org/2001/XMLSchema#";

TEST_F(RdfFactsTest, PassesTheW3cNTriplesSuite) {
  const std::optional<Path> manifest = shared_data("w3c-ntriples/manifest.ttl");
  if (!manifest) GTEST_SKIP() << "w3c-ntriples/manifest.ttl is absent";
  std::map<std::string, std::string> types;
  std::map<std::string, std::string> files;
  FactLog entries;
  entries.describe = [&](const Fact& fact) {
    if (fact.attribute.text.ends_with("#type")) types[fact.entity.spelling()] = fact.value.text;
    if (fact.attribute.text.ends_with("#action")) files[fact.entity.spelling()] = fact.value.text;
    return "";
  };
  read_facts(TextInput::load(*manifest, data_limit, warnings), {}, entries, warnings);

  std::size_t positive = 0;
  for (const auto& [test, file] : files) {
    SCOPED_TRACE(file);
    const Bytes content = read_file(manifest->parent_path() / file);
    if (types[test].ends_with("PositiveSyntax")) {
      ++positive;
      EXPECT_NO_THROW(read(file, as_text(content)));
    } else {
      expect_refusals({{file, std::string(as_text(content)), file + ':'}});
    }
  }
  EXPECT_EQ(positive, 41);
  EXPECT_EQ(files.size() - positive, 29);
}

TEST_F(RdfFactsTest, LiteralsComeBackAsTheyWentIn) {
  const std::string triples = R"(<x:s> <x:p> "1"^^<http://www.w3.org/2001/XMLSchema#integer> .
<x:s> <x:p> "01"^^<http://www.w3.org/2001/XMLSchema#integer> .
<x:s> <x:p> "1"^^<http://www.w3.org/2001/XMLSchema#long> .
<x:s> <x:p> "1"^^<http://www.w3.org/2001/XMLSchema#string> .
<x:s> <x:p> "1" .
<x:s> <x:p> "1"@en-GB .
<x:s> <x:p> "\u0000\b\t\n\u000B\f\r\"\\'\u007Fé" .
)";
  for (const char* name : {"a.nt", "a.ttl"}) {
    std::string written;
    read_into(*fact_writer(FactOutput::nt, [&](std::string_view line) { written += line; }), name, triples);
    EXPECT_EQ(written, triples);
    EXPECT_THAT(read(name, "<x:s> <x:p> \"a\0b\" ."s), ElementsAre(R"(x:s x:p "a\u0000b")"));
  }
}

TEST_F(RdfFactsTest, TurtleIsExpanded) {
  EXPECT_THAT(read("a.ttl", R"(<> <p> <../o> .
                               @base <http://h/a/b> . @prefix : <c/> . BASE <../d/>
                               :s\#1 <p> true, 1.50, 'x'^^:t ; :q [ <#r> <> ] .)"),
              ElementsAre("<<>> p ../o", concat("http://h/a/c/s#1 http://h/d/p \"true\"", xsd, "boolean"),
                          concat("http://h/a/c/s#1 http://h/d/p \"1.50\"", xsd, "decimal"),
                          "http://h/a/c/s#1 http://h/d/p \"x\"^^http://h/a/c/t",
                          "http://h/a/c/s#1 http://h/a/c/q _:-1", "_:-1 http://h/d/#r http://h/d/"));
}

TEST_F(RdfFactsTest, TurtleThatSerdMisreadsIsReadRight) {
  EXPECT_THAT(read("a.ttl", "<s> <p> 01.\n<s> <p> 1.e2."),
              ElementsAre(concat("s p \"01\"", xsd, "integer"), concat("s p \"1.e2\"", xsd, "double")));
  EXPECT_THAT(read("a.ttl", "<s> <p> true.\n"), ElementsAre(concat("s p \"true\"", xsd, "boolean")));
  EXPECT_THAT(read("a.ttl", R"(<s> <p> """a"\n""b #[""", "", '''''' .)"),
              ElementsAre(R"(s p "a\"\n\"\"b #[")", "s p \"\"", "s p \"\""));
  EXPECT_THAT(read("a.ttl", "_:B1 <p> _:b1, _:xb1, [] .\n# \0 <s> <p> <o> ."s),
              ElementsAre("_:B1 p _:b1", "_:B1 p _:xb1", "_:B1 p _:-1"));
  EXPECT_THAT(read_scoped("a.ttl", "@prefix : <x:> . :a_:b :v1.x <_:b> ."), ElementsAre("x:a_:b x:v1.x _:b"));
}

TEST_F(RdfFactsTest, AFileCutInsideAStatementIsRefused) {
  for (const auto& [name, statement] :
       {std::pair("a.nt", R"(_:s <x:p> "a\n"^^<x:t> .)"s),
        {"a.nt", "<x:s> <x:p> _:o ."},
        {"a.nt", "<x:s> <x:p> \"a\"@en ."},
        {"a.ttl", R"(:s a :c ; :p [ :q ( 1 true ) ], """a"""@en, 'b'^^:t, _:o .)"},
        {"a.ttl", "[ :p :o ] :p :o ."},
        {"a.ttl", "@prefix x: <y> ."}}) {
    const std::string first = name == "a.nt"s ? "<x:s> <x:p> <x:o> .\n" : "@prefix : <x:> .\n";
    for (std::size_t size = 1; size < statement.size(); ++size) {
      expect_refusals({{name, first + statement.substr(0, size), name + ":2: "s}});
    }
  }
}

TEST_F(RdfFactsTest, BadInputNamesItsLineAndCause) {
  std::string long_start;
  for (int line = 0; line < 5000; ++line) long_start += "<x:s> <x:p> <x:o> .\r\n";
  expect_refusals({
      {"a.nt", long_start + "<x:s> <x:p> 1 .\n" + long_start, "a.nt:5001: this is not valid N-Triples"},
      {"a.nt", "<x:s> <x:p> \"\\uD800\" .", "a.nt:1: an escape in"},
      {"a.nt", "<x:\\uDC00> <x:p> <x:o> .", "a.nt:1: an escape in"},
      {"a.nt", "<x:s> <x:p> \"\\U00110000\" .", "a.nt:1: this is not valid"},
      {"a.nt", "<x:s> <x:p> \"a\"@en- .", "a.nt:1: 'en-' is not a language tag"},
      {"a.nt", "<x:s> <x:p> \"a\"^^x:t .", "--format ttl"},
      {"a.nt", "[] <x:p> <x:o> .", "--format ttl"},
      {"a.nt", "_:b1 <x:p> [] .", "--format ttl"},
      {"a.nt", "<x:s> <x:p> <x:o> <x:g> .", "a.nt:1: this is not valid"},
      {"a.nt", "<x:s> <x:p> <x:o> .\n}\n<x:s> <x:p> <x:o> .", "a.nt:2: "},
      {"a.ttl", "\n<s> <p> x:o .\n", "a.ttl:2: 'x:o' has no declared prefix"},
      {"a.ttl", "<g> { <s> <p> <o> }", "a fact has no graph"},
      {"a.ttl", "_:-1 <p> [] .", "a.ttl:1: the label '-1'"},
      {"a.ttl", "<s> <p> 'a'^^<t> .", "'t' is not a datatype"},
      {"a.ttl", "<s> <p>\n" + std::string(1'000'000, '('), "a.ttl:2: brackets nest more than 256"},
      {"a.nt", "<x:s> <x:p> " + std::string(1'000'000, '('), "a.nt:1: "},
      {"a.nt", std::string(1'000'000, '('), "a.nt:1: "},
  });
  EXPECT_EQ(read("a.ttl", "<s> <p> " + std::string(256, '(') + std::string(256, ')') + '.').size(), 511);
}

TEST(Iri, ResolvesTheExamplesOfRfc3986) {
  for (const auto& [reference, resolved] : {std::pair("g", "http://a/b/c/g"),
                                            {"./g/.", "http://a/b/c/g/"},
                                            {"/./g", "http://a/g"},
                                            {"//g", "http://g"},
                                            {"?y", "http://a/b/c/d;p?y"},
                                            {"#s", "http://a/b/c/d;p?q#s"},
                                            {"", "http://a/b/c/d;p?q"},
                                            {"..", "http://a/b/"},
                                            {"../..", "http://a/"},
                                            {"../../../g", "http://a/g"},
                                            {"g;x=1/../y", "http://a/b/c/y"},
                                            {"..g", "http://a/b/c/..g"},
                                            {"g?y/../x", "http://a/b/c/g?y/../x"}}) {
    EXPECT_EQ(resolve_iri("http://a/b/c/d;p?q", reference), resolved);
  }
}

}  // namespace
}  // namespace bbg::test
