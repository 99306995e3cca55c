// Records in one SQLite file, whose tables are in schemas/nameservice.sql.
#pragma once

#include "bbg/names/backend.h"
#include "bbg/names/sqlite.h"

namespace bbg {

class SqliteBackend final : public NameBackend {
 public:
  /// The file is made on first use, and again if it is deleted. With no `file`, records are kept in memory.
  explicit SqliteBackend(std::optional<Path> file) : file_(std::move(file)) {}

  [[nodiscard]] std::optional<StoredRecord> read(const Address& address) override;
  [[nodiscard]] std::vector<StoredRecord> read_all(std::optional<Kind> kind) override;
  [[nodiscard]] bool insert(const Meta& meta) override;
  [[nodiscard]] bool swap_meta(const Meta& expected, const Meta& next) override;
  [[nodiscard]] bool swap_slot(const Meta& meta, Concern concern, const Slot& expected,
                               const Slot& next) override;

  void transaction(const std::function<void()>& work) { database().transaction(work); }

  /// The ledgers that stand for a repository's branches, each with its genesis id.
  [[nodiscard]] std::map<Address, std::string> pile_branches();
  void set_pile_branch(const Address& address, const std::optional<std::string>& genesis);

 private:
  [[nodiscard]] Sqlite& database();
  [[nodiscard]] std::vector<StoredRecord> select(std::string_view condition, std::string_view value);

  std::optional<Path> file_;
  std::optional<Sqlite> database_;
};

}  // namespace bbg
