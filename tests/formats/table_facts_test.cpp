#include "formats/fact_testing.h"

namespace bbg::test {
namespace {

using TableFactsTest = FactTest;

TEST_F(TableFactsTest, CellsAreKeptExactly) {
  EXPECT_THAT(read("a.csv", "Size:int ,~ID,note,\n1.0,text:a,\" x,\r\n\"\"y\"\" \",\n,b,\"\",\"\"\n2,c\n"),
              ElementsAre("text:text:a Size:int \"1.0\"", R"(text:text:a note " x,\r\n\"y\" ")",
                          "b note \"\"", "c Size:int \"2\""));
  EXPECT_THAT(warnings.all, IsEmpty());
}

TEST_F(TableFactsTest, TheIdColumnCanBeChosen) {
  for (const char* id : {"code", "CODE", "2"}) {
    EXPECT_THAT(read("a.csv", "Airports\nid;Code\n1;AMS\n", {.id = id}), ElementsAre("AMS id \"1\""));
  }
  EXPECT_THAT(read("a.csv", ",name\n0,x\n", {.id = "1"}), ElementsAre("0 name \"x\""));
  EXPECT_THAT(read("a.csv", "name,code\nIndonesian,id\n", {.id = "1"}),
              ElementsAre("Indonesian code \"id\""));
  EXPECT_THAT(read("a.csv", "id:n\na:1\n", {.separator = ':'}), ElementsAre("a n \"1\""));
}

TEST_F(TableFactsTest, EachGuessComesWithAWarning) {
  EXPECT_THAT(read("a.csv", "Sales, May\n\nid,n,m\na, 1,\n"), ElementsAre("a n \"1\""));
  EXPECT_THAT(read("a.csv", "Sales;\nn;m\n1,5;\n\n;2\n"), ElementsAre("_:1 n \"1,5\"", "_:2 m \"2\""));
  EXPECT_THAT(warnings.all,
              ElementsAre(HasSubstr("a.csv:3: skipped 1 title row"), HasSubstr("a.csv:4: spaces"),
                          HasSubstr("name them with --id"), HasSubstr("a.csv:2: skipped")));
}

TEST_F(TableFactsTest, BadInputNamesItsLineAndCause) {
  expect_refusals({
      {"a.csv", "id,n\n\"a\nb\",1\n\"\",2\n", "a.csv:4: this row's id is empty"},
      {"a.csv", "n,id\n1\n", "a.csv:2: this row's id is empty"},
      {"a.csv", "id,,n\na,1,2\n", "a.csv:2: column 2 has data but no name"},
      {"a.csv", "id,n,\" n\"\n", "a.csv:1: two columns are named 'n'"},
      {"a.csv", "id,~id\n", "a.csv:1: both 'id' and '~id'"},
      {"a.csv", "x;y\n1;2\n", "a.csv:1: there is no column 'z' among 'x', 'y'", {.id = "z"}},
      {"a.csv", "x,y\n1,2\n", "a.csv:1: there is no column '3'", {.id = "3"}},
      {"a.csv", "id,n\na,1,5\n", "a.csv:2: this row has 3 cells"},
      {"a.csv", "id,n\na,1\nid,n\n", "a.csv:3: this row repeats the header"},
      {"a.csv", "id,n\na,\"1\n", "a.csv:2: a quote is never closed"},
      {"a.csv", "name,code\nIndonesian,id\n", "a.csv:2: this looks like the header"},
      {"a.csv", "name\nAda\nByron, Lord\n", "a.csv:3: this could be the header"},
      {"a.csv", "x,y;z\n1,2;3\n", "--separator"},
  });
}

}  // namespace
}  // namespace bbg::test
