#include "bbg/names/sqlite.h"

#include <sqlite3.h>

namespace bbg {

Sqlite::Statement::Statement(Sqlite& database, std::string_view text)
    : database_(database), statement_(nullptr, ::sqlite3_finalize) {
  sqlite3_stmt* prepared = nullptr;
  database.check(::sqlite3_prepare_v2(database.handle(), text.data(), static_cast<int>(text.size()),
                                      &prepared, nullptr));
  statement_.reset(prepared);
}

Sqlite::Statement& Sqlite::Statement::with(std::initializer_list<Value> values) {
  ::sqlite3_reset(statement_.get());
  for (int place = 1; const Value& value : values) bind(place++, value);
  return *this;
}

void Sqlite::Statement::bind(int place, const Value& value) {
  sqlite3_stmt* const statement = statement_.get();
  // A null pointer would bind NULL.
  const auto start = [](std::string_view text) { return text.empty() ? "" : text.data(); };
  if (const auto* text = std::get_if<std::string_view>(&value)) {
    database_.check(
        ::sqlite3_bind_text64(statement, place, start(*text), text->size(), nullptr, SQLITE_UTF8));
  } else if (const auto* bytes = std::get_if<ByteView>(&value)) {
    database_.check(::sqlite3_bind_blob64(statement, place, start(as_text(*bytes)), bytes->size(), nullptr));
  } else {
    database_.check(::sqlite3_bind_int64(statement, place, std::get<std::int64_t>(value)));
  }
}

bool Sqlite::Statement::next() {
  const int code = ::sqlite3_step(statement_.get());
  if (code != SQLITE_ROW && code != SQLITE_DONE) database_.check(code);
  return code == SQLITE_ROW;
}

int Sqlite::Statement::columns() const {
  return ::sqlite3_column_count(statement_.get());
}

std::int64_t Sqlite::Statement::integer(int column) const {
  return ::sqlite3_column_int64(statement_.get(), column);
}

std::string_view Sqlite::Statement::text(int column) const {
  const auto* start = reinterpret_cast<const char*>(::sqlite3_column_text(statement_.get(), column));
  return {start, static_cast<std::size_t>(::sqlite3_column_bytes(statement_.get(), column))};
}

// An absolute path is never taken for a URI or for ":memory:".
Sqlite::Sqlite(const std::optional<Path>& file, std::chrono::seconds patience, ErrorKind damage)
    : name_(file ? std::filesystem::absolute(*file).string() : ":memory:"),
      damage_(damage),
      connection_(nullptr, ::sqlite3_close) {
  sqlite3* opened = nullptr;
  const int code = ::sqlite3_open_v2(
      name_.c_str(), &opened, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, nullptr);
  connection_.reset(opened);
  check(code);
  check(::sqlite3_busy_timeout(opened, static_cast<int>(std::chrono::milliseconds(patience).count())));
}

bool Sqlite::has_moved() const {
  int moved = 0;
  ::sqlite3_file_control(connection_.get(), nullptr, SQLITE_FCNTL_HAS_MOVED, &moved);
  return moved != 0;
}

bool Sqlite::is_in_transaction() const {
  return ::sqlite3_get_autocommit(connection_.get()) == 0;
}

void Sqlite::execute(const char* script) {
  check(::sqlite3_exec(connection_.get(), script, nullptr, nullptr, nullptr));
}

std::vector<Sqlite::Row> Sqlite::query(std::string_view statement,
                                       std::initializer_list<std::string_view> values) {
  Statement prepared(*this, statement);
  for (int place = 1; const std::string_view value : values) prepared.bind(place++, value);
  std::vector<Row> rows;
  while (prepared.next()) {
    Row& row = rows.emplace_back();
    for (int column = 0; column < prepared.columns(); ++column) row.emplace_back(prepared.text(column));
  }
  return rows;
}

void Sqlite::transaction(const std::function<void()>& work) {
  if (is_in_transaction()) return work();
  execute("BEGIN IMMEDIATE");
  try {
    work();
    execute("COMMIT");
  } catch (...) {
    ::sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

void Sqlite::check(int code) const {
  if (code == SQLITE_OK) return;
  const bool is_damaged = code == SQLITE_CORRUPT || code == SQLITE_NOTADB;
  if (is_damaged && damage_ != ErrorKind::io) fail(damage_, ::sqlite3_errmsg(connection_.get()));
  fail(ErrorKind::io, "cannot use ", name_, ": ", ::sqlite3_errmsg(connection_.get()),
       is_damaged ? "; restore it, or move it away to start a new one" : "");
}

}  // namespace bbg
