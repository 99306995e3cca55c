#include "bbg/index/table.h"

namespace bbg {
namespace {

// Rewriting a run this small costs less than having one more file to open.
constexpr std::uint64_t smallest_lasting_run = std::uint64_t{16} << 10;

}  // namespace

void Table::push(std::shared_ptr<Run> run, const Path& folder) {
  if (!run) return;
  runs_.push_back(std::move(run));

  auto first = runs_.end() - 1;
  std::uint64_t newer = 0;
  for (auto older = runs_.end(); older != runs_.begin();) {
    const std::uint64_t size = (*--older)->info().size();
    if (size <= std::max(newer, smallest_lasting_run)) first = older;
    newer += size;
  }
  if (first == runs_.end() - 1) return;

  // A tombstone is needed only while an older run might hold its key.
  using Tombstones = TableCursor::Tombstones;
  TableCursor cursor(Table({first, runs_.end()}),
                     first == runs_.begin() ? Tombstones::skip : Tombstones::show);
  RunWriter writer(folder);
  for (cursor.seek({}); cursor.valid(); cursor.next()) writer.add(cursor.key(), cursor.value());
  std::shared_ptr<Run> merged = writer.finish();
  runs_.erase(first, runs_.end());
  if (merged) runs_.push_back(std::move(merged));
}

TableCursor::TableCursor(const Table& table, Tombstones tombstones)
    : cursors_(table.runs().rbegin(), table.runs().rend()), tombstones_(tombstones) {}

void TableCursor::seek(ByteView target) {
  const std::strong_ordering order = compare(target, floor_.view());
  const bool backward = std::is_lt(order) || (std::is_eq(order) && floor_passed_);
  for (RunCursor& cursor : cursors_) {
    if (backward) cursor.rewind();
    cursor.skip_to(target);
  }
  floor_.replace_from(0, target);
  floor_passed_ = false;
  elect();
  skip_tombstones();
}

void TableCursor::next() {
  floor_.replace_from(0, key());
  floor_passed_ = true;
  step();
  skip_tombstones();
}

std::optional<ByteView> TableCursor::find(ByteView wanted) {
  seek(wanted);
  return valid() && equal(key(), wanted) ? value() : std::nullopt;
}

void TableCursor::step() {
  RunCursor& leader = cursors_[leader_];
  leader.next();
  if (!leader.valid() ||
      (runner_up_ != none && std::is_gteq(compare(leader.key(), cursors_[runner_up_].key())))) {
    elect();
  }
}

/// Finds the leader and the runner-up, and moves older runs past the entries that the leader hides.
void TableCursor::elect() {
  leader_ = runner_up_ = none;
  for (std::size_t i = 0; i < cursors_.size(); ++i) {
    RunCursor& cursor = cursors_[i];
    if (cursor.valid() && valid() && equal(cursor.key(), key())) cursor.next();
    if (!cursor.valid()) continue;
    if (!valid() || std::is_lt(compare(cursor.key(), key()))) {
      runner_up_ = std::exchange(leader_, i);
    } else if (runner_up_ == none || std::is_lt(compare(cursor.key(), cursors_[runner_up_].key()))) {
      runner_up_ = i;
    }
  }
}

void TableCursor::skip_tombstones() {
  while (tombstones_ == Tombstones::skip && valid() && !value()) step();
}

}  // namespace bbg
