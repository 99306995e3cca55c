// A table is a stack of runs in which newer entries hide older ones. Copies share their runs, which is
// how branches and older commits share most of an index.
#pragma once

#include "bbg/index/run_cursor.h"
#include "bbg/index/run_writer.h"

namespace bbg {

class Table {
 public:
  Table() = default;
  explicit Table(std::vector<std::shared_ptr<Run>> runs) : runs_(std::move(runs)) {}

  /// Oldest first.
  [[nodiscard]] const std::vector<std::shared_ptr<Run>>& runs() const { return runs_; }

  /// Puts `run`, if not null, on top. Then merges, in `folder`, until each run outweighs all newer ones
  /// together. That keeps the runs logarithmic in number and at most twice the oldest in size.
  void push(std::shared_ptr<Run> run, const Path& folder);

 private:
  std::vector<std::shared_ptr<Run>> runs_;
};

/// Reads a table as it was when the cursor was made. Seeking forward is cheap.
class TableCursor {
 public:
  enum class Tombstones { skip, show };

  explicit TableCursor(const Table& table, Tombstones tombstones = Tombstones::skip);

  /// Moves to the first entry at or after `target`.
  void seek(ByteView target);
  void next();

  /// The value of exactly `wanted`, valid until the cursor moves.
  [[nodiscard]] std::optional<ByteView> find(ByteView wanted);

  [[nodiscard]] bool valid() const { return leader_ != none; }
  [[nodiscard]] ByteView key() const { return cursors_[leader_].key(); }
  [[nodiscard]] const std::optional<ByteView>& value() const { return cursors_[leader_].value(); }

 private:
  static constexpr std::size_t none = SIZE_MAX;

  void step();
  void elect();
  void skip_tombstones();

  std::vector<RunCursor> cursors_;  ///< Newest first.
  Tombstones tombstones_;
  std::size_t leader_ = none;     ///< Has the smallest key.
  std::size_t runner_up_ = none;  ///< Has the next smallest; until the leader reaches it, no other matters.

  RunKey floor_;               ///< All entries before this key have been passed,
  bool floor_passed_ = false;  ///< and perhaps the key itself.
};

/// A table with a cursor that follows its changes. A copy has a cursor of its own.
class OpenTable {
 public:
  OpenTable() = default;
  explicit OpenTable(Table table) : table_(std::move(table)) {}
  OpenTable(const OpenTable& other) : table_(other.table_) {}
  OpenTable(OpenTable&&) = default;
  OpenTable& operator=(const OpenTable& other) { return *this = OpenTable(other); }
  OpenTable& operator=(OpenTable&&) = default;
  ~OpenTable() = default;

  [[nodiscard]] const Table& table() const { return table_; }
  [[nodiscard]] TableCursor& cursor() { return cursor_ ? *cursor_ : cursor_.emplace(table_); }

  void push(std::shared_ptr<Run> run, const Path& folder) {
    if (run) cursor_.reset();
    table_.push(std::move(run), folder);
  }

 private:
  Table table_;
  std::optional<TableCursor> cursor_;
};

}  // namespace bbg
