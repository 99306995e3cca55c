#include "bbg/ask/term_table.h"

#include "bbg/crypto/table_hash.h"

namespace bbg::ask {

std::size_t TermTable::slot_of(TermRow row) const {
  TableHash hash;
  for (const Term term : row) hash.add(number_of(term));
  const auto is_row = [&](std::size_t number) {
    return std::mismatch(row.begin(), row.end(), rows_[number].begin()).first == row.end();
  };
  std::size_t slot = hash.value() & (slots_.size() - 1);
  while (slots_[slot] != 0 && !is_row(slots_[slot] - 1)) slot = (slot + 1) & (slots_.size() - 1);
  return slot;
}

std::size_t TermTable::insert(TermRow row) {
  std::uint32_t& slot = slots_[slot_of(row)];
  if (slot != 0) return slot - 1;
  rows_.append(row);
  slot = static_cast<std::uint32_t>(size());
  if (size() * 2 > slots_.size()) {
    slots_.assign(slots_.size() * 2, 0);
    for (std::uint32_t number = 0; number < size(); ++number) slots_[slot_of(rows_[number])] = number + 1;
  }
  return size() - 1;
}

}  // namespace bbg::ask
