#include <cstdlib>

#include "bbg/bbg.h"
#include "bbg/system/file.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

class FrontDoor : public ::testing::Test {
 protected:
  FrontDoor() { ::setenv("XDG_CONFIG_HOME", (scratch.path() / "config").c_str(), 1); }

  static std::vector<Cell> first_column(const Answer& answer) {
    std::vector<Cell> cells;
    std::ranges::transform(answer.rows, std::back_inserter(cells),
                           [](const Row& row) { return row.front(); });
    return cells;
  }

  TemporaryFolder scratch;
  Path folder = scratch.path() / "deps";
};

TEST_F(FrontDoor, ChangesShowOnlyOnceTheyAreCommittedAndThenToEveryone) {
  Database writer = Database::create(folder);
  Database reader = Database::open(folder);
  writer.add_link("curl", "libc6", 5);
  writer.add_fact({{"curl"}, {"size"}, {TermKind::number, "19.99"}});
  EXPECT_TRUE(writer.get({"in", "libc6"}).rows.empty());

  const Root root = writer.commit("First");
  EXPECT_EQ(reader.root(), root);
  EXPECT_EQ(reader.get({"ledger"}).t, 1U);
  EXPECT_THAT(first_column(reader.query("?[w] := *axon['curl', 'libc6', w]")),
              ElementsAre(Cell(std::int64_t{5})));
  EXPECT_EQ(reader.get({"facts", "curl", "size", "_"}).rows.at(0).at(2), Cell(Number{"19.99"}));
  EXPECT_EQ(verify(root, Claim::parse({"in", "libc6"}), reader.prove({"in", "libc6"})).answer,
            reader.get({"in", "libc6"}));
}

TEST_F(FrontDoor, TheLastWordOnAFactCounts) {
  Database database = Database::create(folder);
  database.add_fact("curl", "version", "8.4");
  database.commit("First");
  database.remove_fact("curl", "version", "8.4");
  database.add_fact("curl", "version", "9");
  database.remove_fact("curl", "version", "9");
  database.remove_fact("curl", "version", "8.5");
  database.add_fact("curl", "version", "8.5");
  database.commit("Second");
  EXPECT_THAT(first_column(database.query("?[v] := *version['curl', v]")),
              ElementsAre(Cell(std::string("8.5"))));
}

TEST_F(FrontDoor, NothingNewMakesNoCommit) {
  Database database = Database::create(folder);
  database.add_link("a", "b");
  database.add_fact("a", "colour", "red");
  const Root root = database.commit("First");
  database.add_fact("a", "colour", "red");
  EXPECT_EQ(database.commit("Again"), root);
}

TEST_F(FrontDoor, AFailedCommitLosesNothing) {
  Database database = Database::create(folder);
  const Root before = database.root();
  database.add_link("a", "b");
  database.add_fact("a", "colour", "red");
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { database.commit("\xff"); }), HasSubstr("UTF-8"));
  EXPECT_EQ(database.root(), before);

  database.add_fact("b", "colour", "blue");
  database.commit("Second try");
  EXPECT_THAT(first_column(database.get({"in", "b"})), ElementsAre(Cell("a")));
  EXPECT_THAT(first_column(database.get({"facts", "_", "colour", "_"})), ElementsAre(Cell("a"), Cell("b")));
}

TEST_F(FrontDoor, BadInputIsRefusedAtOnce) {
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { std::ignore = Database::open(folder); }),
              HasSubstr("no repository"));
  Database database = Database::create(folder);
  const Root before = database.root();
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { database.add_link("\xff", "b"); }),
              HasSubstr("UTF-8"));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { database.add_link("a", "b", 0); }),
              HasSubstr("at least 1"));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { database.add_fact("a", "b", "\xff"); }),
              HasSubstr("UTF-8"));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { database.add_fact("", "b", "c"); }),
              HasSubstr("empty"));
  EXPECT_EQ(database.commit("Nothing"), before);
}

}  // namespace
}  // namespace bbg::test
