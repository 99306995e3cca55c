// What every nameservice must do, whatever keeps its records.
#include <latch>
#include <thread>

#include "bbg/names/document_backend.h"
#include "bbg/names/dynamo_backend.h"
#include "bbg/names/lease.h"
#include "bbg/names/replicate.h"
#include "bbg/names/sqlite_backend.h"
#include "bbg/names/stored_names.h"
#include "bbg/sync/remotes/http_names.h"
#include "bbg/sync/server/service.h"

#include "support/repository.h"
#include "support/servers.h"

namespace bbg {

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest looks for this name
void PrintTo(const ConcernValue& value, std::ostream* out) {
  *out << json_of(value).text();
}

namespace test {
namespace {

using enum Concern;

constexpr std::size_t writers = 16;
constexpr UnixTime now = 1'700'000'000;
/// So small that every listing here takes several pages.
constexpr unsigned page_size = 3;

ConcernValue value(std::uint64_t v, std::string_view payload) {
  return {v, Json::parse(payload)};
}

ConcernValue commit(std::uint64_t t, std::string_view id = "a") {
  return {t, Json().set("id", id).set("t", t)};
}

/// `bbg serve`, forwarding to an SQLite file.
class RunningServer {
 public:
  explicit RunningServer(const Path& folder)
      : service_(founded(folder),
                 {.token = "token", .names_url = folder / "upstream.sqlite", .clock = Clock(now)},
                 {2, warnings_}),
        server_(HttpServer::create({.connections = 2 * writers}, service_)),
        url_(Url::parse(concat("http://127.0.0.1:", server_->listen("127.0.0.1", 0)))),
        thread_([this] { EXPECT_TRUE(server_->run()); }) {}
  ~RunningServer() { server_->stop(); }

  [[nodiscard]] ServerClient client() const { return {url_, "token"}; }

 private:
  Location founded(const Path& folder) {
    Repository::create(Location::in(folder), {1, warnings_}).found("served", author());
    return Location::in(folder);
  }

  Reporter warnings_;
  Service service_;
  std::unique_ptr<HttpServer> server_;
  Url url_;
  std::jthread thread_;
};

class Conformance : public ::testing::TestWithParam<std::string_view> {
 protected:
  void SetUp() override {
    if ((GetParam() == "s3" && !test_s3()) || (GetParam() == "dynamodb" && !test_dynamodb()))
      GTEST_SKIP() << "scripts/with-servers.sh starts this server";
    if (GetParam() == "server") server.emplace(folder.path());
    names = connect();
    ASSERT_FALSE(names->create({db}));
  }

  /// Each has its own connection, as another process would.
  [[nodiscard]] std::unique_ptr<NameService> connect() const {
    if (server) return std::make_unique<HttpNames>(server->client());
    return std::make_unique<StoredNames>(backend(), Clock(now));
  }

  [[nodiscard]] std::shared_ptr<NameBackend> backend() const {
    if (GetParam() == "sqlite") return std::make_shared<SqliteBackend>(folder.path() / "names.sqlite");
    if (GetParam() == "files") return std::make_shared<DocumentBackend>(folder.path() / "top");
    if (GetParam() == "s3")
      return std::make_shared<DocumentBackend>(
          std::make_shared<S3Bucket>(prefix, test_s3().value(), page_size));
    return std::make_shared<DynamoBackend>(DynamoTable(table, test_dynamodb().value()), page_size);
  }

  /// Starts all writers together, and returns the numbers of those whose write was made.
  std::vector<std::size_t> race(const std::function<WriteResult(NameService&, std::size_t writer)>& write) {
    std::array<bool, writers> won{};
    std::latch start(writers);
    std::vector<std::jthread> threads;
    threads.reserve(writers);
    for (std::size_t writer = 0; writer < writers; ++writer) {
      threads.emplace_back([&, writer] {
        const std::unique_ptr<NameService> own = connect();
        start.arrive_and_wait();
        EXPECT_NO_THROW(won.at(writer) = !write(*own, writer));
      });
    }
    threads.clear();
    std::vector<std::size_t> winners;
    std::ranges::copy_if(std::views::iota(std::size_t{0}, writers), std::back_inserter(winners),
                         [&](std::size_t writer) { return won.at(writer); });
    return winners;
  }

  ConcernValue current(Concern concern) { return names->find(db).value().values[concern]; }

  std::vector<std::string> listed(const RecordFilter& filter) {
    std::vector<std::string> addresses;
    for (const Record& record : names->list(filter)) addresses.push_back(record.meta.address.text());
    return addresses;
  }

  /// "concern watermark" for each change, which is then seen.
  std::vector<std::string> news(Subscriptions& seen, const Interest& interest = {}) {
    std::vector<std::string> lines;
    for (const Change& change : names->watch(interest, Subscriptions(seen.json()), {})) {
      lines.push_back(
          concat(info_of(change.concern).name, ' ', change.value.v, change.retracted ? " retracted" : ""));
      seen.note(change);
    }
    return lines;
  }

  const Address db{"db", "main"};
  TemporaryFolder folder;
  Url prefix = fresh_prefix();
  Url table = fresh_table();
  std::optional<RunningServer> server;
  std::unique_ptr<NameService> names;
};

TEST_P(Conformance, UnbornIsNotUnknown) {
  EXPECT_EQ(
      json_of(names->find(db).value()).text(),
      R"({"address":"db:main","bp_source":null,"branch":"main","branches":0,"children":[],"commit":null,)"
      R"("commit_t":0,"config":null,"config_v":0,"created_at":1700000000,"dependencies":null,"generation":0,)"
      R"("index":null,"index_t":0,"kind":"ledger","name":"db","repo":null,"retracted":false,"schema":2,"source_type":null,)"
      R"("status":{"state":"ready"},"status_v":1,"updated_at_ms":1700000000000})");
  const Address unknown{"db", "other"};
  EXPECT_FALSE(names->push(db, {config, value(1, "{}")}));
  EXPECT_EQ(names->push(unknown, {head, commit(1)}).value().actual, std::nullopt);
  EXPECT_EQ(names->retract(unknown, std::nullopt).value().actual, std::nullopt);
  EXPECT_FALSE(names->find(unknown));
  EXPECT_TRUE(names->create({db}));
  EXPECT_EQ(current(config), value(1, "{}"));
}

TEST_P(Conformance, WatermarksOnlyRiseAndConcernsAreIndependent) {
  const ConcernValue five = value(5, R"({"state": "syncing"})");
  for (const ConcernInfo& info : all_concerns) {
    const Record before = names->find(db).value();
    EXPECT_TRUE(names->push(db, {info.concern, {before.values[info.concern].v, five.payload}}));
    EXPECT_FALSE(names->push(db, {info.concern, five}));
    for (const std::uint64_t v : {4U, 5U})
      EXPECT_EQ(names->push(db, {info.concern, value(v, R"({"state": "error"})")}).value().actual, five);
    EXPECT_EQ(names->find(db).value().meta, before.meta);
    for (const ConcernInfo& other : all_concerns)
      EXPECT_EQ(current(other.concern), other.concern == info.concern ? five : before.values[other.concern]);
  }
}

TEST_P(Conformance, CompareAndSetLooksAtWatermarkAndPayload) {
  EXPECT_FALSE(names->push(db, {head, commit(1), Expected{0, Json("ignored while unborn")}}));
  for (const Expected& wrong :
       {Expected{0}, Expected{2}, Expected{1, commit(1, "fork").payload}, Expected{1, Json()}})
    EXPECT_EQ(names->push(db, {head, commit(3), wrong}).value().actual, commit(1));
  EXPECT_TRUE(names->push(db, {head, commit(1, "b"), Expected{1}}));
  EXPECT_FALSE(names->push(db, {head, commit(3), Expected{1, Json::parse(R"({ "t": 1.0, "id": "a" })")}}));
  EXPECT_FALSE(names->push(db, {head, commit(4), Expected{3}}));
  EXPECT_EQ(current(head), commit(4));
}

TEST_P(Conformance, OnlyAnAdminReindexKeepsItsWatermark) {
  EXPECT_FALSE(names->push(db, {index, value(7, R"({"audit": null})")}));
  EXPECT_TRUE(names->push(db, {index, value(6, "{}"), std::nullopt, true}));
  for (const char* id : {"first", "again"}) EXPECT_FALSE(publish_index(*names, db, "default", id, 7));
  EXPECT_FALSE(publish_index(*names, db, "late", "other", 5));
  EXPECT_TRUE(publish_index(*names, db, "default", "stale", 6));
  EXPECT_EQ(current(index), value(7, R"({"audit": null, "default": {"id": "again", "t": 7, "rev": 1},
                                         "late": {"id": "other", "t": 5, "rev": 0}})"));
  EXPECT_FALSE(publish_index(*names, db, "default", "next", 8));
  EXPECT_EQ(current(index).payload["default"].text(), R"({"id":"next","rev":0,"t":8})");
  EXPECT_THAT(error_of(ErrorKind::invalid_input,
                       [&] {
                         std::ignore = names->push(db, {head, commit(1), std::nullopt, true});
                       }),
              HasSubstr("only an index"));
}

TEST_P(Conformance, PayloadsAreOpaque) {
  const Address source{"erp", "main"};
  ASSERT_FALSE(names->create({source, "f:JdbcSource"}));
  std::uint64_t v = 0;
  for (const char* payload :
       {R"({"url": "jdbc:postgresql://host/db?a='1'", "pool": 10, "b": 0.75, "on": false})",
        R"({"id": 5, "default": [], "@id": {"f:t": null}, "é\u0000\n": "", "state": {}})",
        "[12345678901234567890123456789012345678, -1e-100, [[]]]", R"("text")", "0", "null", "{}"}) {
    const ConcernValue pushed = value(++v, payload);
    for (const auto& [address, concern] :
         {std::pair(source, index), std::pair(source, config), std::pair(db, index)}) {
      EXPECT_FALSE(names->push(address, {concern, pushed}));
      EXPECT_EQ(names->find(address).value().values[concern], pushed);
    }
  }
  for (const ConcernPush& bad :
       std::vector<ConcernPush>{{head, commit(1)},
                                {status, value(2, "{}")},
                                {status, value(2, R"({"state": "retracted"})")},
                                {config, value(99, "1e999")},
                                {config, value(99, R"({"": 1})")},
                                {config, value(99, std::string(31, '[') + std::string(31, ']'))},
                                {config, {99, std::string(70'000, 'x')}},
                                {config, {UINT64_MAX, "x"}}})
    error_of(ErrorKind::invalid_input, [&] { std::ignore = names->push(source, bad); });
  EXPECT_EQ(names->find(source).value().values[config].v, v);
}

TEST_P(Conformance, ListsGoByKindTypeStateAndDependency) {
  const Address other{"other", "main"};
  for (const Registration& each : std::vector<Registration>{{other},
                                                            {{"a", "x"}, "f:Bm25Index", {db}},
                                                            {{"b", "x"}, "f:IcebergSource", {db, other}},
                                                            {{"c", "x"}, "f:R2rmlSource"},
                                                            {{"d", "x"}, "f:Bm25Index", {other}}})
    ASSERT_FALSE(names->create(each));
  ASSERT_FALSE(names->push({"a", "x"}, {status, value(2, R"({"state": "error"})")}));
  ASSERT_FALSE(names->retract(other, std::nullopt));
  EXPECT_THAT(listed({}), ElementsAre("a:x", "b:x", "c:x", "d:x", "db:main", "other:main"));
  EXPECT_THAT(listed({Kind::ledger}), ElementsAre("db:main", "other:main"));
  EXPECT_THAT(listed({.source_type = "f:Bm25Index"}), ElementsAre("a:x", "d:x"));
  EXPECT_THAT(listed({.kind = Kind::graph_source, .state = "ready"}), ElementsAre("b:x", "c:x", "d:x"));
  EXPECT_THAT(listed({.state = "retracted"}), ElementsAre("other:main"));
  EXPECT_THAT(listed({.dependency = db}), ElementsAre("a:x", "b:x"));
  EXPECT_THAT(names->find({"b", "x"}).value().meta.dependencies, ElementsAre(db, other));
}

TEST_P(Conformance, ARetractedRecordTakesNoPushAndLeavesItsSourcesCount) {
  const Address child{"db", "child"};
  for (const char* branch : {"child", "twin"})
    ASSERT_FALSE(names->create({.address = {"db", branch}, .source_branch = "main"}));
  EXPECT_EQ(names->find(db).value().meta.branches, 2);
  for (int twice = 0; twice < 2; ++twice) EXPECT_FALSE(names->retract(child, "merged"));
  const Record record = names->find(child).value();
  EXPECT_TRUE(record.meta.retracted);
  EXPECT_EQ(record.meta.source_branch, "main");
  EXPECT_EQ(record.values[status],
            value(2, R"({"state": "retracted", "retracted_at": 1700000000, "reason": "merged"})"));
  EXPECT_THAT(names->push(child, {head, commit(1)}).value().reason, HasSubstr("retracted"));
  EXPECT_TRUE((Lease{child, "holder"}.acquire(*names, now)));
  EXPECT_EQ(names->find(db).value().meta.branches, 1);
  ASSERT_FALSE(names->create({.address = child, .source_branch = "twin"}));
  EXPECT_EQ(names->find(db).value().meta.branches, 1);
  EXPECT_EQ(names->find({"db", "twin"}).value().meta.branches, 1);
}

TEST_P(Conformance, AWatcherMissesNothing) {
  Subscriptions seen;
  Subscriptions heads;
  const Interest only_heads{db, std::nullopt, {head}};
  EXPECT_THAT(news(seen), ElementsAre("status 1"));
  ASSERT_FALSE(names->push(db, {head, commit(9)}));
  ASSERT_FALSE(names->push(db, {config, value(1, "{}")}));
  ASSERT_FALSE(publish_index(*names, db, "default", "a", 9));
  EXPECT_THAT(news(seen, {.kind = Kind::graph_source}), IsEmpty());
  EXPECT_THAT(news(heads, only_heads), ElementsAre("head 9"));
  EXPECT_THAT(news(seen), ElementsAre("head 9", "index 9", "config 1"));
  EXPECT_THAT(news(seen), IsEmpty());
  ASSERT_FALSE(publish_index(*names, db, "default", "a", 9));
  EXPECT_THAT(news(seen), ElementsAre("index 9"));

  // The name is used again, and gets to the very same head.
  ASSERT_FALSE(names->retract(db, std::nullopt));
  ASSERT_FALSE(names->create({db}));
  EXPECT_THAT(news(seen), ElementsAre("head 0", "index 0", "status 3", "config 2"));
  ASSERT_FALSE(names->push(db, {head, commit(9)}));
  EXPECT_THAT(news(heads, only_heads), ElementsAre("head 9"));
  ASSERT_FALSE(names->retract(db, std::nullopt));
  EXPECT_THAT(news(heads, only_heads), ElementsAre("head 9 retracted"));
}

TEST_P(Conformance, AWatchWaitsForTheNextChange) {
  const std::jthread writer([&] { EXPECT_FALSE(connect()->push(db, {head, commit(1)})); });
  const std::vector<Change> changes = names->watch({.concerns = {head}}, {}, std::chrono::seconds(40));
  ASSERT_EQ(changes.size(), 1);
  EXPECT_EQ(changes.front().value, commit(1));
}

TEST_P(Conformance, ALeaseEndsUnlessItIsRefreshed) {
  ASSERT_FALSE(names->push(db, {status, value(2, R"({"state": "syncing", "queue_depth": 3})")}));
  const Lease first{.address = db, .holder = "first", .seconds = 10, .target_t = 45};
  const Lease second{db, "second", 10, LeasePurpose::maintenance};
  EXPECT_TRUE(first.refresh(*names, 100));
  EXPECT_FALSE(first.acquire(*names, 100));
  EXPECT_FALSE(first.refresh(*names, 109));
  EXPECT_EQ(
      second.acquire(*names, 118).value().actual,
      value(4, R"({"state": "indexing", "queue_depth": 3, "index_lock": {"holder": "first", "target_t": 45,
                         "acquired_at": 100, "refreshed_at": 109, "expires_at": 119, "earlier_state": "syncing"}})"));
  EXPECT_TRUE(second.refresh(*names, 118));
  EXPECT_TRUE(second.release(*names, 119));
  EXPECT_TRUE(first.refresh(*names, 119));
  EXPECT_FALSE(second.acquire(*names, 119));
  EXPECT_EQ(names->find(db).value().state(), "maintenance");
  EXPECT_TRUE(first.release(*names, 119));
  EXPECT_FALSE(second.release(*names, 119));
  EXPECT_EQ(current(status), value(6, R"({"state": "syncing", "queue_depth": 3})"));
}

TEST_P(Conformance, NamesStayPlainText) {
  const std::string long_name = std::string(253, '/');
  std::vector<Address> all{{"../x", "../../y"},
                           {"..", "."},
                           {"a'b", "'; DROP TABLE record; --"},
                           {"a:b", "c/d"},
                           {"a", "b.index"},
                           {"a", "b"},
                           {"%2E%2E", "a b+&=?#\"<\\"},
                           {"ключ", "x.json"},
                           {long_name + "a", long_name},
                           {long_name + "b", long_name}};
  for (std::uint64_t t = 1; const Address& address : all) {
    ASSERT_FALSE(names->create({address})) << address.text();
    ASSERT_FALSE(names->push(address, {head, commit(t++)}));
    ASSERT_FALSE(names->push(address, {index, value(1, "{}")}));
  }
  for (std::uint64_t t = 1; const Address& address : all)
    EXPECT_EQ(names->find(address).value().values[head], commit(t++));
  all.push_back(db);
  std::ranges::sort(all);
  std::vector<Address> found;
  for (const Record& record : names->list({})) found.push_back(record.meta.address);
  EXPECT_EQ(found, all);
  if (GetParam() == "files") {
    EXPECT_THAT(names_in(folder.path()), ElementsAre("top"));
    EXPECT_THAT(names_in(folder.path() / "top"), ElementsAre("ns@v2"));
  }
}

TEST_P(Conformance, RecordsGoUpstreamAndComeBack) {
  using enum Replication::Direction;
  StoredNames local(std::make_shared<SqliteBackend>(std::nullopt), Clock(now));
  Replication replication{local, *names, now};
  const auto moved = [&](Replication::Direction direction, bool force = false) {
    std::vector<std::string> parts;
    for (const Replicated& part : replication.run(direction, std::nullopt, force))
      parts.push_back(concat(part.address.branch, ' ', part.part, part.conflict ? " conflict" : ""));
    return parts;
  };
  const Address early{"db", "early"};
  ASSERT_FALSE(names->push(db, {head, commit(2)}));
  EXPECT_THAT(moved(pull), ElementsAre("main meta", "main head"));
  ASSERT_FALSE(local.create({.address = early, .source_branch = "main"}));
  ASSERT_FALSE(local.push(early, {head, commit(5)}));
  ASSERT_FALSE((Lease{db, "local"}.acquire(local, now)));
  EXPECT_THAT(moved(push), ElementsAre("early meta", "early head"));
  EXPECT_EQ(names->find(db).value().meta.branches, 1);
  for (const char* id : {"built", "rebuilt"}) {
    ASSERT_FALSE(local.push(db, {index, commit(2, id), std::nullopt, true}));
    EXPECT_THAT(moved(push), ElementsAre("main index"));
    EXPECT_EQ(current(index), commit(2, id));
  }

  // A lease has raised the local counter, which must not make that status win.
  ASSERT_FALSE((Lease{db, "local"}.release(local, now)));
  ASSERT_FALSE(names->push(db, {status, value(2, R"({"state": "error"})")}));
  EXPECT_THAT(moved(push), IsEmpty());
  EXPECT_THAT(moved(pull), ElementsAre("main status"));
  EXPECT_EQ(local.find(db).value().state(), "error");

  ASSERT_FALSE(names->push(db, {head, commit(3, "theirs")}));
  ASSERT_FALSE(local.push(db, {head, commit(4, "ours")}));
  EXPECT_THAT(moved(push), ElementsAre("main head conflict"));
  EXPECT_THAT(moved(pull, true), ElementsAre("main head conflict"));
  EXPECT_THAT(moved(push, true), ElementsAre("main head"));

  // A record starts over upstream only if nobody else has touched it.
  ASSERT_FALSE(local.retract(early, std::nullopt) || local.create({early}) ||
               local.push(early, {head, commit(1)}));
  EXPECT_THAT(moved(pull), IsEmpty());
  EXPECT_THAT(moved(push), ElementsAre("early meta", "early head"));
  ASSERT_FALSE(names->push(early, {config, value(1, "{}")}) || local.retract(early, std::nullopt));
  EXPECT_THAT(moved(push), ElementsAre("early meta conflict"));
  EXPECT_THAT(moved(pull), IsEmpty());
  EXPECT_THAT(moved(pull, true), ElementsAre("early meta", "early head", "early config"));
  ASSERT_FALSE(names->retract(early, std::nullopt));
  EXPECT_THAT(moved(push), IsEmpty());
  EXPECT_THAT(moved(pull), ElementsAre("early meta"));
  EXPECT_TRUE(local.find(early).value().meta.retracted);
}

TEST_P(Conformance, OneOfSixteenCreates) {
  const Address contested{"contested", "main"};
  for (std::uint64_t generation = 0; generation < 2; ++generation) {
    const auto winners = race([&](NameService& own, std::size_t writer) {
      return own.create({contested, concat(writer)});
    });
    ASSERT_EQ(winners.size(), 1);
    EXPECT_EQ(names->find(contested).value().meta.source_type, concat(winners.front()));
    EXPECT_EQ(names->find(contested).value().meta.generation, generation);
    ASSERT_FALSE(names->retract(contested, std::nullopt));
  }
}

TEST_P(Conformance, OneOfSixteenWinsACompareAndSet) {
  for (std::uint64_t t = 1; t <= 3; ++t) {
    const auto winners = race([&](NameService& own, std::size_t writer) {
      WriteResult lost = own.push(db, {head, commit(t, concat(writer)), Expected{t - 1}});
      EXPECT_TRUE(!lost || lost->actual.value().v == t);
      return lost;
    });
    ASSERT_EQ(winners.size(), 1);
    EXPECT_EQ(current(head), commit(t, concat(winners.front())));
  }
  // Even if all write the same.
  EXPECT_EQ(race([&](NameService& own, std::size_t) {
              return own.push(db, {index, commit(1), Expected{0}});
            }).size(),
            1);
}

TEST_P(Conformance, OneOfSixteenGetsTheLease) {
  const auto winners = race([&](NameService& own, std::size_t writer) {
    return Lease{db, concat(writer)}.acquire(own, now);
  });
  ASSERT_EQ(winners.size(), 1);
  EXPECT_EQ(live_holder(current(status).payload, now), concat(winners.front()));
}

TEST_P(Conformance, SixteenWhoRetryLoseNoUpdate) {
  const auto winners = race([&](NameService& own, std::size_t writer) {
    const auto count = [](const ConcernValue& old) {
      return ConcernValue{old.v + 1, Json().set("sum", old.payload.whole_at("sum", 0) + 1)};
    };
    EXPECT_FALSE(push_with_retry(own, db, config, count));
    EXPECT_FALSE(publish_index(own, db, concat("graph", writer), "id", 1));
    EXPECT_FALSE(own.create({.address = {"db", concat(writer)}, .source_branch = "main"}));
    return own.push(db, {head, commit(writer + 1)});
  });
  EXPECT_THAT(winners, ::testing::Contains(writers - 1));
  EXPECT_EQ(current(head), commit(writers));
  EXPECT_EQ(current(config), value(writers, R"({"sum": 16})"));
  EXPECT_EQ(current(index).payload.get_if<Json::Object>()->size(), writers);
  EXPECT_EQ(names->find(db).value().meta.branches, writers);
}

INSTANTIATE_TEST_SUITE_P(Names, Conformance, ::testing::Values("sqlite", "files", "dynamodb", "s3", "server"),
                         [](const auto& each) { return std::string(each.param); });

}  // namespace
}  // namespace test
}  // namespace bbg
