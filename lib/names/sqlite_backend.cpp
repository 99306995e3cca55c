#include "bbg/names/sqlite_backend.h"

#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr const char* tables =
#include "nameservice.sql.inc"
    ;

constexpr std::uint32_t application_id = 0x6262676e;
constexpr int tables_version = 1;

std::string single_value(Sqlite& database, std::string_view statement) {
  return database.query(statement).at(0).at(0);
}

Sqlite open_database(const std::optional<Path>& file, std::chrono::seconds patience) {
  Sqlite database(file, patience);
  // Deleting the journal is what commits, and only EXTRA makes that durable.
  database.execute("PRAGMA synchronous = EXTRA");
  if (single_value(database, "PRAGMA application_id") == "0") {
    database.transaction([&] {
      if (single_value(database, "SELECT count(*) FROM sqlite_schema") == "0") database.execute(tables);
    });
  }
  if (single_value(database, "PRAGMA application_id") != concat(application_id))
    fail(ErrorKind::invalid_input, database.name(), " is some other database, not a nameservice");
  if (const std::string version = single_value(database, "PRAGMA user_version");
      version != concat(tables_version))
    fail(ErrorKind::io, database.name(), " has version ", version, ", which needs a newer bbg");
  return database;
}

}  // namespace

std::optional<StoredRecord> SqliteBackend::read(const Address& address) {
  std::vector<StoredRecord> found = select("address = ?1", address.text());
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::vector<StoredRecord> SqliteBackend::read_all(std::optional<Kind> kind) {
  return select("?1 IN ('', kind)", kind ? name_of(*kind) : "");
}

bool SqliteBackend::insert(const Meta& meta) {
  return !database()
              .query("INSERT INTO record (address, meta) VALUES (?1, ?2) ON CONFLICT DO NOTHING RETURNING 1",
                     {meta.address.text(), json_of(meta).text()})
              .empty();
}

bool SqliteBackend::swap_meta(const Meta& expected, const Meta& next) {
  bool swapped = false;
  transaction([&] {
    const std::optional<StoredRecord> stored = read(next.address);
    swapped = stored && stored->meta == expected;
    if (swapped)
      database().query("UPDATE record SET meta = ?2 WHERE address = ?1",
                       {next.address.text(), json_of(next).text()});
  });
  return swapped;
}

bool SqliteBackend::swap_slot(const Meta& meta, Concern concern, const Slot& expected, const Slot& next) {
  bool swapped = false;
  transaction([&] {
    const std::optional<StoredRecord> stored = read(meta.address);
    swapped = stored && stored->slots[concern] == expected;
    if (!swapped) return;
    database().query("REPLACE INTO concern VALUES (?1, ?2, ?3, ?4, ?5)",
                     {meta.address.text(), info_of(concern).name, concat(next.value.v),
                      next.value.payload.text(), concat(next.generation)});
  });
  return swapped;
}

Json SqliteBackend::agreed_with(std::string_view upstream_url) {
  const std::vector<Sqlite::Row> rows =
      database().query("SELECT agreed FROM upstream WHERE url = ?1", {upstream_url});
  return rows.empty() ? Json() : Json::parse(rows[0][0], database_->name());
}

void SqliteBackend::set_agreed_with(std::string_view upstream_url, const Json& agreed) {
  database().query("REPLACE INTO upstream VALUES (?1, ?2)", {upstream_url, agreed.text()});
}

Sqlite& SqliteBackend::database() {
  if (!database_ || (!database_->is_in_transaction() && database_->has_moved())) {
    database_.reset();
    database_ = open_database(file_, patience_);
  }
  return *database_;
}

std::vector<StoredRecord> SqliteBackend::select(std::string_view condition, std::string_view value) {
  if (file_ && !database_ && !std::filesystem::exists(*file_)) return {};
  const std::vector<Sqlite::Row> rows =
      database().query(concat("SELECT address, meta, concern, watermark, payload, generation "
                              "FROM record LEFT JOIN concern USING (address) WHERE ",
                              condition, " ORDER BY address"),
                       {value});
  return blame_malformed(ErrorKind::io, concat("cannot read ", database_->name()), [&] {
    std::vector<StoredRecord> records;
    std::string_view last_address;
    for (const Sqlite::Row& row : rows) {
      if (std::exchange(last_address, row[0]) != row[0])
        records.emplace_back(read_meta(Json::parse(row[1], row[0])));
      if (row[2].empty() || records.empty()) continue;
      records.back().slots[concern_named(row[2])] = {
          {Json::parse(row[3]).whole("a watermark"), Json::parse(row[4], row[0])},
          Json::parse(row[5]).whole("a generation")};
    }
    return records;
  });
}

}  // namespace bbg
