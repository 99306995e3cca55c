#include "bbg/names/sqlite.h"

#include <sqlite3.h>

namespace bbg {

// An absolute path is never taken for a URI or for ":memory:".
Sqlite::Sqlite(const std::optional<Path>& file, std::chrono::seconds patience)
    : name_(file ? std::filesystem::absolute(*file).string() : ":memory:"),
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
  sqlite3_stmt* prepared = nullptr;
  check(::sqlite3_prepare_v2(connection_.get(), statement.data(), static_cast<int>(statement.size()),
                             &prepared, nullptr));
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner(prepared, ::sqlite3_finalize);
  for (int place = 1; const std::string_view value : values)
    check(::sqlite3_bind_text64(prepared, place++, value.empty() ? "" : value.data(), value.size(), nullptr,
                                SQLITE_UTF8));

  std::vector<Row> rows;
  int code = SQLITE_OK;
  while ((code = ::sqlite3_step(prepared)) == SQLITE_ROW) {
    Row& row = rows.emplace_back();
    for (int column = 0; column < ::sqlite3_column_count(prepared); ++column) {
      const auto* text = reinterpret_cast<const char*>(::sqlite3_column_text(prepared, column));
      row.emplace_back(text == nullptr ? "" : text);
    }
  }
  if (code != SQLITE_DONE) check(code);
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
  fail(ErrorKind::io, "cannot use ", name_, ": ", ::sqlite3_errmsg(connection_.get()),
       is_damaged ? "; restore it, or move it away to start a new one" : "");
}

}  // namespace bbg
