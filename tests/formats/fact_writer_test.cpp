#include <deque>

#include "bbg/formats/rdf/rdf_names.h"
#include "bbg/formats/rdf/rdf_patch.h"

#include "formats/fact_testing.h"

namespace bbg::test {
namespace {

using FactWriterTest = FactTest;

constexpr Id some_id = id_from_hex("0123456789abcdef0123456789abcdef");

std::string written(FactOutput format, const std::vector<Fact>& facts) {
  std::string text;
  const auto writer = fact_writer(format, [&](std::string_view piece) { text += piece; });
  for (const Fact& fact : facts) writer->add(fact);
  return text;
}

/// Every field, by a route that no writer shares.
std::string dump(const Fact& fact) {
  return ::testing::PrintToString(std::tuple(fact.entity.text, fact.entity.id, fact.attribute.text,
                                             fact.attribute.id, static_cast<int>(fact.value.kind),
                                             fact.value.text, fact.value.qualifier, fact.value.id));
}

class HostileFacts {
 public:
  explicit HostileFacts(std::uint64_t seed) : random_(seed) {}

  Fact next() { return {name(), name(), term()}; }

 private:
  std::string_view text() { return texts_.emplace_back(hostile_text(random_)); }
  Name name() { return random_.below(10) == 0 ? Name{{}, some_id} : Name{text()}; }

  Term term() {
    constexpr std::array datatypes{"x:a,b;c",
                                   "urn:bbg:schema:x",
                                   "urn:bbg:name:x%3Ay",
                                   "urn:bbg:schema:entity",
                                   "urn:bbg:type:number",
                                   "http://www.w3.org/2001/XMLSchema#integer"};
    const std::array terms{Term{TermKind::string, text()},
                           Term{TermKind::string, ""},
                           Term{TermKind::typed, text(), random_.pick(datatypes)},
                           Term{TermKind::tagged, text(), "de-CH-1996"},
                           Term{TermKind::native, text(), text()},
                           Term::reference_to(name()),
                           Term{TermKind::number, "-1.50E+999"},
                           Term{TermKind::boolean, "false"}};
    return random_.pick(terms);
  }

  Random random_;
  std::deque<std::string> texts_;
};

/// What N-Triples keeps of `fact`, with `scope` as the start of the file's blank nodes.
std::string dump_as_rdf(Fact fact, std::string_view scope) {
  const auto scoped = [&](std::string_view name) {
    return is_blank_node(name) ? concat(scope, name.substr(2)) : concat(name);
  };
  const std::string subject = scoped(fact.entity.text);
  const std::string object = scoped(fact.value.text);
  fact.entity.text = subject;
  if (fact.value.kind == TermKind::entity) fact.value.text = object;
  if (fact.value.kind == TermKind::number)
    fact.value = {TermKind::typed, fact.value.text, "http://www.w3.org/2001/XMLSchema#double"};
  if (fact.value.kind == TermKind::boolean)
    fact.value = {TermKind::typed, fact.value.text, "http://www.w3.org/2001/XMLSchema#boolean"};
  return dump(fact);
}

TEST_F(FactWriterTest, HostileFactsComeBackFromEveryFormat) {
  HostileFacts hostile(1);
  for (int round = 0; round < 300; ++round) {
    std::vector<Fact> facts(8);
    for (Fact& fact : facts) fact = hostile.next();
    for (const auto& [format, name] :
         {std::pair(FactOutput::facts, "a.jsonl"), {FactOutput::csv, "a.csv"}, {FactOutput::nt, "a.nt"}}) {
      // A last fact shows the scope that the reader gives to blank nodes.
      const std::string text =
          written(format, facts) + (format == FactOutput::nt ? "_:z <x:scope> <x:o> ." : "");
      std::string scope;
      FactLog log;
      log.describe = [&](const Fact& fact) {
        scope = fact.entity.text.substr(0, 19);
        return dump(fact);
      };
      read_into(log, round % 2 == 0 ? name : "-", text);
      if (format == FactOutput::nt) log.lines.pop_back();
      Lines expected;
      for (const Fact& fact : facts)
        expected.push_back(format == FactOutput::nt ? dump_as_rdf(fact, scope) : dump(fact));
      ASSERT_EQ(log.lines, expected) << text;
    }
  }
  EXPECT_THAT(warnings.all, IsEmpty());
}

TEST_F(FactWriterTest, HostileFactsComeBackFromAPatch) {
  HostileFacts hostile(2);
  const auto dump_row = [](const PatchRow& row) {
    return concat(row.is_added ? '+' : '-', row.graph, '\n', dump(row.fact));
  };
  std::string text;
  Lines expected;
  PatchWriter writer([&](std::string_view piece) { text += piece; });
  for (int i = 0; i < 3000; ++i) {
    const PatchRow row{i % 2 == 0, hostile.next().entity.text, hostile.next()};
    writer.add(row);
    expected.push_back(dump_row(row));
  }
  writer.finish();
  Lines rows;
  read_patch(
      text_input("-", text, warnings), [&](const PatchRow& row) { rows.push_back(dump_row(row)); }, warnings);
  EXPECT_EQ(rows, expected);
  EXPECT_THAT(warnings.all, IsEmpty());
}

TEST_F(FactWriterTest, SchemaOrgSurvivesEveryFormat) {
  const std::optional<Path> path = shared_data("schemaorg/schemaorg-29.4-current-https.nt");
  if (!path) GTEST_SKIP() << "schemaorg/schemaorg-29.4-current-https.nt is absent";
  const Bytes source = read_file(*path);
  const Lines facts = read_scoped("a.nt", as_text(source));
  EXPECT_EQ(facts.size(), 17'823);

  std::string text(as_text(source));
  for (const FactOutput format : {FactOutput::facts, FactOutput::csv, FactOutput::nt}) {
    const std::string before = std::exchange(text, {});
    read_into(*fact_writer(format, [&](std::string_view piece) { text += piece; }), "-", before);
  }
  EXPECT_TRUE(read_scoped("a.nt", text) == facts);
}

TEST(FactWriter, SpellsEachKindOfValue) {
  const std::vector<Fact> facts{{{"a b"}, {"x:p"}, {TermKind::string, ""}},
                                {{"_:n"}, {"_:n"}, Term::reference_to({{}, some_id})},
                                {{"text:a"}, {"x:p"}, {TermKind::number, "1.50"}},
                                {{"x:s"}, {"x:p"}, {TermKind::tagged, "a\n", "en"}},
                                {{"urn:bbg:x"}, {"x:p"}, {TermKind::native, "7", "u256"}}};
  EXPECT_EQ(written(FactOutput::facts, facts), R"({"e":"a b","a":"x:p","v":""}
{"e":"_:n","a":"_:n","v":"id:0123456789abcdef0123456789abcdef","type":"entity"}
{"e":"text:text:a","a":"x:p","v":1.50}
{"e":"x:s","a":"x:p","v":"a\n","lang":"en"}
{"e":"urn:bbg:x","a":"x:p","v":"7","type":"u256"}
)");
  EXPECT_EQ(written(FactOutput::csv, facts), R"(e,a,v,type,datatype,lang
a b,x:p,"",,,
_:n,_:n,id:0123456789abcdef0123456789abcdef,entity,,
text:text:a,x:p,1.50,number,,
x:s,x:p,"a
",,,en
urn:bbg:x,x:p,7,u256,,
)");
  EXPECT_EQ(written(FactOutput::nt, facts), R"(<urn:bbg:name:a%20b> <x:p> "" .
_:n <urn:bbg:name:_%3An> <urn:bbg:id:0123456789abcdef0123456789abcdef> .
<text:a> <x:p> "1.50"^^<http://www.w3.org/2001/XMLSchema#decimal> .
<x:s> <x:p> "a\n"@en .
<urn:bbg:name:urn%3Abbg%3Ax> <x:p> "7"^^<urn:bbg:schema:u256> .
)");
  EXPECT_EQ(fact_line(facts[0]), "<a b> x:p \"\"");
  EXPECT_EQ(fact_line({{"\x1b[2J"}, {"p"}, facts[3].value}), R"(\x1b[2J p "a\n"@en)");
}

TEST(FactWriter, RefusesAValueThatWouldBreakItsLine) {
  for (const FactOutput format : {FactOutput::facts, FactOutput::nt, FactOutput::csv}) {
    EXPECT_THAT(error_of(ErrorKind::invalid_input,
                         [&] {
                           written(format, {{{"a"}, {"b"}, {TermKind::tagged, "c", "en ."}}});
                         }),
                HasSubstr("not a language tag"));
  }
}

}  // namespace
}  // namespace bbg::test
