#include "bbg/names/stored_names.h"

#include "bbg/names/content_id.h"
#include "bbg/names/document_backend.h"
#include "bbg/names/replicate.h"
#include "bbg/names/sqlite_backend.h"
#include "bbg/trible/blob.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

/// Lets a number of writes through, and fails the rest as a crash would.
class Crashing final : public NameBackend {
 public:
  std::optional<StoredRecord> read(const Address& address) override { return kept_.read(address); }
  std::vector<StoredRecord> read_all(std::optional<Kind> kind) override { return kept_.read_all(kind); }
  bool insert(const Meta& meta) override { return survives() && kept_.insert(meta); }
  bool swap_meta(const Meta& expected, const Meta& next) override {
    return survives() && kept_.swap_meta(expected, next);
  }
  bool swap_slot(const Meta& meta, Concern concern, const Slot& expected, const Slot& next) override {
    return survives() && kept_.swap_slot(meta, concern, expected, next);
  }

  /// False if `work` needed more than `writes`.
  bool finishes(std::size_t writes, const std::function<WriteResult()>& work) {
    writes_left_ = writes;
    bool finished = true;
    try {
      EXPECT_FALSE(work());
    } catch (const Error&) {
      finished = false;
    }
    writes_left_ = SIZE_MAX;
    return finished;
  }

 private:
  bool survives() {
    if (writes_left_-- == 0) fail(ErrorKind::io, "crash");
    return true;
  }

  SqliteBackend kept_{std::nullopt};
  std::size_t writes_left_ = SIZE_MAX;
};

TEST(StoredNames, RetractingAndReusingAreDecidedByTheirFirstWrite) {
  const Address trunk{"db", "main"};
  const Registration twig{.address = {"db", "twig"}, .source_branch = "main"};
  bool finished = false;
  for (std::size_t writes = 1; !finished; ++writes) {
    const auto backend = std::make_shared<Crashing>();
    StoredNames names(backend, Clock(1));
    ASSERT_FALSE(names.create({trunk}) || names.create(twig));
    for (const Concern concern : {Concern::head, Concern::index, Concern::config})
      ASSERT_FALSE(names.push(twig.address, {concern, {7, Json::Object()}}));

    finished = backend->finishes(writes, [&] { return names.retract(twig.address, std::nullopt); });
    EXPECT_TRUE(names.find(twig.address).value().meta.retracted);
    finished &= backend->finishes(writes, [&] { return names.create(twig); });
    const Record reused = names.find(twig.address).value();
    EXPECT_FALSE(reused.meta.retracted);
    EXPECT_EQ(
        Json::array_of(
            std::array{json_of(reused.values[Concern::head]), json_of(reused.values[Concern::index]),
                       json_of(reused.values[Concern::status]), json_of(reused.values[Concern::config])})
            .text(),
        R"([{"payload":null,"v":0},{"payload":null,"v":0},{"payload":{"state":"ready"},"v":3},{"payload":null,"v":8}])");
    EXPECT_TRUE(names.create(twig));
    EXPECT_EQ(names.find(trunk).value().meta.branches, 1);
    EXPECT_FALSE(names.push(twig.address, {Concern::head, {1, Json::Object()}, Expected{0}}));
  }
}

TEST(StoredNames, ABranchTakesOverWhateverHasItsAddress) {
  StoredNames names(std::make_shared<SqliteBackend>(std::nullopt), Clock(1));
  ASSERT_FALSE(names.create({{"db", "ledger"}}) || names.create({{"db", "source"}, "f:Bm25Index"}) ||
               names.create({{"db", "retracted"}}) || names.retract({"db", "retracted"}, std::nullopt));
  const ConcernValue third{3, Json().set("id", "a").set("t", 3)};
  for (const char* branch : {"unknown", "ledger", "source", "retracted"}) {
    names.follow_branch({"db", branch}, GenesisId(), third, [] { return true; });
    const Record record = names.find({"db", branch}).value();
    EXPECT_TRUE(record.meta.repo && !record.meta.retracted && !record.meta.source_type) << branch;
    EXPECT_TRUE(record.values[Concern::head] == third) << branch;
  }
}

TEST(Replication, CopiesAChainOfBranchesFromItsFarEnd) {
  constexpr std::size_t length = 50;
  StoredNames local(std::make_shared<SqliteBackend>(std::nullopt), Clock(1));
  StoredNames upstream(std::make_shared<SqliteBackend>(std::nullopt), Clock(1));
  for (std::size_t i = 0; i < length; ++i)
    ASSERT_FALSE(local.create({.address = {"db", concat(i)}, .source_branch = concat(i + 1)}));
  Replication replication{local, upstream, 1};
  EXPECT_EQ(replication.run(Replication::Direction::push).size(), length);
  for (std::size_t i = 1; i < length; ++i)
    EXPECT_EQ(upstream.find({"db", concat(i)}).value().meta.branches, 1);
}

TEST(JsonLdFiles, AreReadAndWrittenInFlureesWords) {
  const TemporaryFolder folder;
  const Path main = folder.path() / "ns@v2/mydb/main.json";
  create_folder(main.parent_path());
  write_file(main,
             as_bytes(R"({"@context": {"f": "https://ns.flur.ee/db#"}, "@id": "mydb:main", "f:branch": "main",
    "@type": ["f:Database", "f:LedgerSource"], "f:ledger": {"@id": "mydb"}, "f:ledgerCommit": {"@id": "c42"}, "f:t": 42,
    "f:ledgerIndex": {"@id": "i40", "f:t": 40}, "f:status": "ready", "f:other": [1]})"));
  StoredNames names(std::make_shared<DocumentBackend>(folder.path()), Clock(1));
  const Address address{"mydb", "main"};
  const Json record = json_of(names.find(address).value());
  EXPECT_EQ(record["commit"].text(), R"({"id":"c42","t":42})");
  EXPECT_EQ(record["index"].text(), R"({"default":{"id":"i40","rev":0,"t":40}})");

  ASSERT_FALSE(names.push(address, {Concern::head, {43, Json().set("id", "c43").set("t", 43)}}));
  ASSERT_FALSE(publish_index(names, address, "default", "i43", 43));
  const Json written = Json::parse(as_text(read_file(main)));
  EXPECT_EQ(
      Json(Json::Array{written["f:t"], written["f:ledgerCommit"], written["f:other"], written["bbg:commit"]})
          .text(),
      R"([43,{"@id":"c43"},[1],null])");
  EXPECT_EQ(Json::parse(as_text(read_file(main.parent_path() / "main.index.json"))).erase("@context").text(),
            R"({"f:ledgerIndex":{"@id":"i43","f:t":43}})");

  std::filesystem::copy_file(main, main.parent_path() / "copy.json");
  EXPECT_THAT(error_of(ErrorKind::io,
                       [&] {
                         std::ignore = names.find({"mydb", "copy"});
                       }),
              HasSubstr("belongs in"));
  write_file(main, as_bytes(R"({"@type")"));
  EXPECT_THAT(error_of(ErrorKind::io, [&] { std::ignore = names.find(address); }), HasSubstr("main.json"));
}

TEST(JsonLdFiles, AreBoundedInSizeAndDepth) {
  const TemporaryFolder folder;
  StoredNames names(std::make_shared<DocumentBackend>(folder.path()), Clock(1));
  ASSERT_FALSE(names.create({{"db", "main"}}));
  const Path group = folder.path() / "ns@v2/db";
  for (const char* loop : {"one", "two"}) std::filesystem::create_directory_symlink(".", group / loop);
  EXPECT_EQ(names.list({}).size(), 1);
  std::filesystem::resize_file(group / "main.json", (16U << 20) + 1);
  EXPECT_THAT(error_of(ErrorKind::io, [&] { std::ignore = names.list({}); }), HasSubstr("at most"));
}

TEST(SqliteBackend, LeavesOtherDatabasesAlone) {
  const TemporaryFolder folder;
  const Path file = folder.path() / "names.sqlite";
  const auto list = [&] { std::ignore = SqliteBackend(file).read_all(std::nullopt); };
  list();
  EXPECT_THAT(names_in(folder.path()), IsEmpty());
  ASSERT_TRUE(SqliteBackend(file).insert({{{"db", "main"}}}));
  Sqlite(file, {}).execute("PRAGMA user_version = 2");
  EXPECT_THAT(error_of(ErrorKind::io, list), HasSubstr("newer bbg"));
  Sqlite(file, {}).execute("PRAGMA application_id = 0");
  EXPECT_THAT(error_of(ErrorKind::invalid_input, list), HasSubstr("other database"));
}

TEST(ContentId, IsCidVersionOne) {
  // The usual name of the empty file under SHA-256.
  EXPECT_TRUE(is_content_id("bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku"));
  const std::string own = content_id(handle_of({}));
  EXPECT_TRUE(own.starts_with("bafkr4i") && is_content_id(own));
  for (const std::string& bad :
       {own.substr(0, 57), own + "aa", own.substr(1), std::string("b"), std::string()})
    EXPECT_FALSE(is_content_id(bad)) << bad;
}

}  // namespace
}  // namespace bbg::test
