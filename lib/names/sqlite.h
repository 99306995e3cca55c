// A connection to an SQLite database. One thread uses it at a time; failures are Errors of kind `io`.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "bbg/base/file.h"

struct sqlite3;

namespace bbg {

class Sqlite {
 public:
  /// Columns as text, with NULL as the empty one.
  using Row = std::vector<std::string>;

  /// Creates the file if it is missing. With no `file`, the database is in memory. `patience` is how long
  /// to wait for a lock.
  Sqlite(const std::optional<Path>& file, std::chrono::seconds patience);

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

 private:
  void check(int code) const;

  std::string name_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

}  // namespace bbg
