#include "bbg/ask/join/row_index.h"

#include "bbg/base/sort.h"

namespace bbg::ask {
namespace {

/// Most rows are told apart by their first two terms, which saves going back to the table.
struct RowStart {
  Term first;
  Term second;
  std::uint32_t row;
};

}  // namespace

RowIndex::RowIndex(std::span<const Term> cells, std::size_t width, std::span<const std::size_t> columns)
    : columns_(columns.size()) {
  constexpr std::size_t buckets_per_row = 16;
  Term highest{};
  for (std::size_t at = columns.front(); at < cells.size(); at += width)
    highest = std::max(highest, cells[at]);
  while (bucket_of(highest) > buckets_per_row * (cells.size() / width)) ++shift_;
  starts_.assign(bucket_of(highest) + 2, 0);

  if (columns.size() == 1 && shift_ == 0) {
    mark_values(cells, width, columns.front());
  } else {
    sort_rows(cells, width, columns);
  }
  for (const Term term : columns_.front()) ++starts_[bucket_of(term) + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

void RowIndex::mark_values(std::span<const Term> cells, std::size_t width, std::size_t column) {
  std::vector<std::uint8_t> is_present(starts_.size());
  for (std::size_t at = column; at < cells.size(); at += width) is_present[number_of(cells[at])] = 1;
  for (std::size_t number = 0; number < is_present.size(); ++number) {
    if (is_present[number] != 0) columns_.front().push_back(static_cast<Term>(number));
  }
}

void RowIndex::sort_rows(std::span<const Term> cells, std::size_t width,
                         std::span<const std::size_t> columns) {
  const std::size_t second = columns[columns.size() > 1 ? 1 : 0];
  const std::span<const std::size_t> rest = columns.subspan(std::min<std::size_t>(2, columns.size()));
  const auto is_before = [&](const RowStart& a, const RowStart& b) {
    if (a.first != b.first) return a.first < b.first;
    if (a.second != b.second) return a.second < b.second;
    for (const std::size_t column : rest) {
      const Term ours = cells[a.row * width + column];
      if (const Term theirs = cells[b.row * width + column]; ours != theirs) return ours < theirs;
    }
    return false;
  };
  const LargeVector<RowStart> items = sort_into_groups(
      cells.size() / width, starts_.size(),
      [&](std::size_t row) { return bucket_of(cells[row * width + columns[0]]); },
      [&](std::size_t row) {
        return RowStart{cells[row * width + columns[0]], cells[row * width + second],
                        static_cast<std::uint32_t>(row)};
      },
      [&](std::span<RowStart> bucket) { std::sort(bucket.begin(), bucket.end(), is_before); });

  for (LargeVector<Term>& column : columns_) column.resize(items.size());
  std::size_t kept = 0;
  for (std::size_t at = 0; at < items.size(); ++at) {
    const RowStart& item = items[at];
    if (at > 0 && !is_before(items[at - 1], item)) continue;
    columns_[0][kept] = item.first;
    if (columns.size() > 1) columns_[1][kept] = item.second;
    for (std::size_t i = 2; i < columns.size(); ++i) columns_[i][kept] = cells[item.row * width + columns[i]];
    ++kept;
  }
  for (LargeVector<Term>& column : columns_) column.resize(kept);
}

}  // namespace bbg::ask
