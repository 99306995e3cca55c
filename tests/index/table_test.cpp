#include "bbg/index/run_folder.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

using Model = std::map<Bytes, Bytes>;

class TableTest : public ::testing::Test {
 protected:
  Bytes random_key() {
    Bytes key = random.bytes(random.below(3));
    key.insert(key.begin(), random.pick(std::array{0UL, 5UL, 126UL}), std::byte{9});
    return key;
  }

  void push_random_run(std::size_t count) {
    std::map<Bytes, std::optional<Bytes>> changes;
    while (changes.size() < count) {
      const bool known = !model.empty() && random.below(3) == 0;
      const auto near = known ? model.lower_bound(random_key()) : model.end();
      changes[near == model.end() ? random_key() : near->first] =
          random.below(4) == 0 ? std::nullopt : std::optional(random.bytes(random.below(300)));
    }
    RunWriter writer(folder.path());
    for (const auto& [key, value] : changes) {
      writer.add(key, value);
      model.erase(key);
      if (value) model[key] = *value;
    }
    table.push(writer.finish(), folder.path());
  }

  static Model contents_of(const Table& source) {
    Model contents;
    TableCursor cursor(source);
    for (cursor.seek({}); cursor.valid(); cursor.next())
      contents[to_bytes(cursor.key())] = to_bytes(*cursor.value());
    return contents;
  }

  Random random{1};
  TemporaryFolder scratch;
  RunFolder folder{scratch.path()};
  Table table;
  Model model;
};

TEST_F(TableTest, SeeksInAnyDirectionAgreeWithAMap) {
  for (const std::size_t count : {6000UL, 1UL, 1500UL, 400UL, 150UL, 3UL, 200UL, 7000UL, 300UL}) {
    push_random_run(count);
    ASSERT_EQ(contents_of(table), model);
    TableCursor cursor(table);
    Bytes target;
    for (int seek = 0; seek < 300; ++seek) {
      if (random.below(4) != 0) target = random_key();
      cursor.seek(target);
      auto expected = model.lower_bound(target);
      for (std::uint64_t steps = random.below(4); steps > 0 && expected != model.end(); --steps, ++expected) {
        ASSERT_TRUE(cursor.valid());
        target = to_bytes(cursor.key());
        ASSERT_EQ(target, expected->first);
        ASSERT_EQ(to_bytes(*cursor.value()), expected->second);
        cursor.next();
      }
      ASSERT_EQ(cursor.valid(), expected != model.end());
    }
  }
}

TEST_F(TableTest, RunsStayFewAndACopyKeepsItsContents) {
  push_random_run(3000);
  const Table copy = table;
  const Model copied = model;
  for (int i = 0; i < 300; ++i) {
    push_random_run(20);
    ASSERT_LE(table.runs().size(), 7);
  }
  EXPECT_EQ(contents_of(table), model);
  EXPECT_EQ(contents_of(copy), copied);
}

TEST_F(TableTest, AnOpenTableOutlivesItsFiles) {
  push_random_run(5000);
  push_random_run(200);
  const Manifest manifest = folder.write("table", bytes_of("note"), {&table, 1});
  const std::vector<Table> opened = folder.open(folder.read("table").value()).value();
  folder.keep_only({});
  EXPECT_EQ(contents_of(opened.at(0)), model);
  EXPECT_FALSE(folder.open(manifest));
  EXPECT_EQ(contents_of(folder.open(folder.write("again", {}, opened)).value().at(0)), model);
}

TEST_F(TableTest, AnyDamagedByteIsNoticed) {
  push_random_run(50);
  folder.write("table", bytes_of("note"), {&table, 1});
  for (const std::string& name : names_in(folder.path())) {
    const Bytes good = read_file(folder.path() / name);
    for (std::size_t at = 0; at < good.size(); at += name == "table" ? 1U : 13U) {
      Bytes bytes = good;
      bytes[at] ^= std::byte{0x10};
      if (at % 5 == 0) bytes.resize(at);
      replace_file(folder.path() / name, bytes);
      const std::optional<Manifest> manifest = folder.read("table");
      ASSERT_EQ(manifest.has_value(), name != "table");
      if (manifest)
        error_of(ErrorKind::damaged_index, [&] { contents_of(folder.open(*manifest).value().at(0)); });
    }
    replace_file(folder.path() / name, good);
  }
}

}  // namespace
}  // namespace bbg::test
