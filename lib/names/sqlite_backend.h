// Records in one SQLite file, whose tables are in schemas/nameservice.sql.
#pragma once

#include "bbg/names/backend.h"
#include "bbg/names/sqlite.h"

namespace bbg {

class SqliteBackend final : public NameBackend {
 public:
  static constexpr std::chrono::seconds usual_patience{60};

  /// The file is made by the first write, and again if it is deleted. With no `file`, records are kept in
  /// memory. `patience` is how long to wait for another process.
  explicit SqliteBackend(std::optional<Path> file, std::chrono::seconds patience = usual_patience)
      : file_(std::move(file)), patience_(patience) {}

  [[nodiscard]] std::optional<StoredRecord> read(const Address& address) override;
  [[nodiscard]] std::vector<StoredRecord> read_all(std::optional<Kind> kind) override;
  [[nodiscard]] bool insert(const Meta& meta) override;
  [[nodiscard]] bool swap_meta(const Meta& expected, const Meta& next) override;
  [[nodiscard]] bool swap_slot(const Meta& meta, Concern concern, const Slot& expected,
                               const Slot& next) override;

  void transaction(const std::function<void()>& work) { database().transaction(work); }

  /// For Replication::agreed.
  [[nodiscard]] Json agreed_with(std::string_view upstream_url);
  void set_agreed_with(std::string_view upstream_url, const Json& agreed);

 private:
  [[nodiscard]] Sqlite& database();
  [[nodiscard]] std::vector<StoredRecord> select(std::string_view condition, std::string_view value);

  std::optional<Path> file_;
  std::chrono::seconds patience_;
  std::optional<Sqlite> database_;
};

}  // namespace bbg
