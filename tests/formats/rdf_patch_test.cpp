#include "bbg/formats/rdf/rdf_patch.h"

#include "formats/fact_testing.h"

namespace bbg::test {
namespace {

class RdfPatchTest : public FactTest {
 protected:
  void read_rows(std::string_view text) {
    rows.clear();
    read_patch(
        text_input("a.rdfp", text, warnings),
        [&](const PatchRow& row) {
          rows.push_back(concat(row.is_added ? '+' : '-', row.graph, ' ', fact_line(row.fact)));
        },
        warnings);
  }

  Lines rows;
};

TEST_F(RdfPatchTest, WritesOneTransactionOfTriplesAndQuads) {
  std::string text;
  PatchWriter writer([&](std::string_view piece) { text += piece; });
  writer.add({false, "", {{"_:b"}, {"x:p"}, {TermKind::number, "1.50"}}});
  writer.add({true, "my graph", {{"ada"}, {"x:p"}, {TermKind::boolean, "true"}}});
  writer.add({true, "x:g", {{"x:s"}, {"x:p"}, {TermKind::typed, "1", "urn:bbg:type:number"}}});
  writer.finish();
  EXPECT_EQ(text, R"(TX .
D _:b <x:p> "1.50"^^<urn:bbg:type:number> .
A <urn:bbg:name:ada> <x:p> "true"^^<urn:bbg:type:boolean> <urn:bbg:name:my%20graph> .
A <x:s> <x:p> "1"^^<urn:bbg:name:urn%3Abbg%3Atype%3Anumber> <x:g> .
TC .
)");
}

TEST_F(RdfPatchTest, ReadsEveryOperation) {
  read_rows(R"(H id <uuid:0686> . H "prev" "none" .
               A <x:s> <x:p> "outside" .  # A comment.
               TX . PA rdf <x:> . PA "" "x:" <x:g> . D _:a.b <x:p> <_:a/b> _:g. PD "rdf" . TC .
               TX . A <x:s> <x:p> "aborted" . TA .
               A<x:\u00e9><x:p>"\U0001F600\'"@en-GB<x:g>.
               TX. A <x:s>
                     <x:p> .5 . A <x:s> <x:p> true. TC.)");
  EXPECT_THAT(rows, ElementsAre(R"(+ x:s x:p "outside")", "-_:g _:a.b x:p _:a/b",
                                "+x:g x:é x:p \"\U0001F600'\"@en-GB",
                                R"(+ x:s x:p ".5"^^http://www.w3.org/2001/XMLSchema#decimal)",
                                R"(+ x:s x:p "true"^^http://www.w3.org/2001/XMLSchema#boolean)"));
  EXPECT_THAT(warnings.all, ElementsAre("a.rdfp:4: skipped 1 transaction that the patch aborts with TA"));
  read_rows("# Nothing.\n");
  EXPECT_THAT(rows, IsEmpty());
}

TEST_F(RdfPatchTest, TermsReadAsTheyDoInNTriples) {
  const std::optional<Path> folder = shared_data("w3c-ntriples");
  if (!folder) GTEST_SKIP() << "w3c-ntriples is absent";
  std::size_t facts = 0;
  for (const std::string& name : names_in(*folder)) {
    if (!name.ends_with(".nt") || name.find("-bad-") != std::string::npos) continue;
    const Bytes triples = read_file(*folder / name);
    std::string patch;
    for (const std::string_view line : lines_of(as_text(triples)))
      patch += concat(trim(line).empty() || trim(line).starts_with('#') ? "" : "A ", line, '\n');
    read_rows(patch);
    for (std::string& row : rows) row.erase(0, 2);
    EXPECT_EQ(rows, read(name, as_text(triples))) << name;
    facts += rows.size();
  }
  EXPECT_GT(facts, 70);
}

TEST_F(RdfPatchTest, ABadPatchNamesItsLineAndGivesNoRows) {
  for (const auto& [row, message] : std::vector<std::pair<std::string, std::string>>{
           {"TX .\nA <s> <p> <o> .", "this transaction has no 'TC .'"},
           {"TX . TX . TC .", "TX cannot be inside the transaction that starts at a.rdfp:2"},
           {"TX . H a <b> . TC .", "H cannot be inside"},
           {"TC .", "TC ends a transaction, but no TX"},
           {"<s> <p> <o> .", "a row of an RDF Patch starts with A, D"},
           {"\"A\" <s> <p> <o> .", "a row of an RDF Patch starts with A, D"},
           {"A <s> <p> .", "A takes an entity, an attribute, a value"},
           {"A <s> <p> <o>\nA <s> <p> <o> .", "this row of the patch does not end with '.'"},
           {"A \"s\" <p> <o> .", "'s' is neither"},
           {"A <s> <p> x:o .", "'x:o' is neither"},
           {"A <s> <p> <o> \"g\" .", "'g' is neither"},
           {"A <s> _:p <o> .", "the attribute '_:p' is not an IRI"},
           {"A _:a/b <p> <o> .", "'_:a/b' is not a valid blank node"},
           {"A <s s> <p> <o> .", "the IRI 's' has no closing"},
           {"A <s> <p> \"a\nb\" .", "a string has no closing quote"},
           {R"(A <s> <p> "\uD800" .)", "'uD800' after a backslash"},
           {R"(A <s> <p> "\u12" .)", R"('u12" ' after a backslash)"},
           {R"(A <s\n> <p> <o> .)", "'n' after a backslash"},
           {"A <s> <p> \"a\"@ .", "'' is not a language tag"},
           {"A <s> <p> \"1\"^^xsd:int .", "a datatype in a patch is a whole IRI"},
           {"A <s> <p> \"one\"^^<urn:bbg:type:number> .", "'one' is not a number"},
           {". .", "'.' cannot stand here"}}) {
    EXPECT_THAT(
        error_of(ErrorKind::invalid_input, [&, bad = row] { read_rows("A <s> <p> <o> .\r\n" + bad); }),
        HasSubstr("a.rdfp:2: " + message));
    EXPECT_THAT(rows, IsEmpty());
  }
}

TEST_F(RdfPatchTest, APatchThatIsCutShortIsRefused) {
  const std::string patch = "TX .\nA _:s <x:p> \"a\\u00e9\"^^<x:t> <x:g> .\nTC .";
  for (std::size_t size = 1; size < patch.size(); ++size)
    EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { read_rows(patch.substr(0, size)); }),
                HasSubstr("a.rdfp:"));
}

TEST_F(RdfPatchTest, ARowThatTheCallerRefusesGetsItsLine) {
  const auto refuse = [](const PatchRow& /*row*/) { fail(ErrorKind::invalid_input, "no"); };
  EXPECT_EQ(
      error_of(ErrorKind::invalid_input,
               [&] { read_patch(text_input("a.rdfp", "\nA <s> <p> <o> .", warnings), refuse, warnings); }),
      "a.rdfp:2: no");
}

}  // namespace
}  // namespace bbg::test
