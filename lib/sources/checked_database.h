// An SQLite database with a checksum at the end of each page, so that damage cannot pass for an answer.
// Internal.
#pragma once

#include "bbg/names/sqlite.h"

namespace bbg {

class CheckedDatabase {
 public:
  /// Creates the file if it is missing. Damage is thrown as `malformed`.
  CheckedDatabase(const Path& file, std::chrono::seconds patience);
  ~CheckedDatabase();

  [[nodiscard]] Sqlite& sqlite() { return sqlite_; }

 private:
  struct Methods;

  std::unique_ptr<Methods> methods_;  ///< Closing the database still calls them.
  Sqlite sqlite_;
};

}  // namespace bbg
