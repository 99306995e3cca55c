// A connection to an SQLite database. One thread uses it at a time; failures are Errors of kind `io`,
// unless they are damage and another kind was chosen for that.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <variant>

#include "bbg/system/file.h"

struct sqlite3;
struct sqlite3_stmt;

namespace bbg {

class Sqlite {
 public:
  /// Columns as text, with NULL as the empty one.
  using Row = std::vector<std::string>;

  /// Prepared once and run many times. It must not outlive its database.
  class Statement {
   public:
    /// Text and bytes must last until the statement has ended.
    using Value = std::variant<std::int64_t, std::string_view, ByteView>;

    Statement(Sqlite& database, std::string_view text);

    /// Starts over, with `values` bound to ?1, ?2 and so on.
    Statement& with(std::initializer_list<Value> values);
    void bind(int place, const Value& value);
    /// Moves to the next row. False once there is none.
    bool next();

    [[nodiscard]] int columns() const;
    [[nodiscard]] std::int64_t integer(int column) const;
    /// Valid until the next row. NULL is the empty text.
    [[nodiscard]] std::string_view text(int column) const;

   private:
    Sqlite& database_;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
  };

  /// Creates the file if it is missing. With no `file`, the database is in memory. `patience` is how long
  /// to wait for a lock.
  Sqlite(const std::optional<Path>& file, std::chrono::seconds patience, ErrorKind damage = ErrorKind::io);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Whether its file has been deleted or replaced since it was opened.
  [[nodiscard]] bool has_moved() const;
  [[nodiscard]] bool is_in_transaction() const;

  /// Runs any number of statements that take no values.
  void execute(const char* script);
  /// Runs one statement, with `values` bound as text to ?1, ?2 and so on.
  std::vector<Row> query(std::string_view statement, std::initializer_list<std::string_view> values = {});

  /// Runs `work` as the only writer, and keeps all of its writes or none. An inner one joins the outer.
  void transaction(const std::function<void()>& work);

  /// For what has no method here. `check` throws unless `code` is that of success.
  [[nodiscard]] sqlite3* handle() { return connection_.get(); }
  void check(int code) const;

 private:
  std::string name_;
  ErrorKind damage_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

}  // namespace bbg
