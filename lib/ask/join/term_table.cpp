#include "bbg/ask/join/term_table.h"

#include "bbg/crypto/table_hash.h"

namespace bbg::ask {

TermTable::Search TermTable::search(TermRow row) const {
  TableHash hash;
  for (const Term term : row) hash.add(number_of(term));
  const std::uint32_t mark =
      row.size() == 1 ? number_of(row.front()) : static_cast<std::uint32_t>(hash.value() >> 32);
  const auto holds_row = [&](const Slot& slot) {
    return slot.mark == mark && (row.size() == 1 || std::ranges::equal(row, rows_[slot.row - 1]));
  };
  std::size_t slot = to_size(hash.value() & (slots_.size() - 1));
  while (slots_[slot].row != 0 && !holds_row(slots_[slot])) slot = (slot + 1) & (slots_.size() - 1);
  return {slot, mark};
}

std::size_t TermTable::insert(TermRow row) {
  const auto [slot, mark] = search(row);
  if (slots_[slot].row != 0) return slots_[slot].row - 1;
  rows_.append(row);
  slots_[slot] = {static_cast<std::uint32_t>(size()), mark};
  if (size() * 4 > slots_.size() * 3) {
    slots_.assign(slots_.size() * 2, {});
    for (std::uint32_t number = 0; number < size(); ++number) {
      const Search empty = search(rows_[number]);
      slots_[empty.slot] = {number + 1, empty.mark};
    }
  }
  return size() - 1;
}

}  // namespace bbg::ask
