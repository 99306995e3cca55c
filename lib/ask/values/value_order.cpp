#include "bbg/ask/values/value_order.h"

#include "bbg/ask/join/term_table.h"
#include "bbg/base/bytes.h"

namespace bbg::ask {
namespace {

/// Values are scattered in memory, so most comparisons should need only `lead`.
struct NumberedValue {
  std::uint64_t lead = 0;
  const Datum* value = nullptr;
  std::uint32_t number = 0;
};

std::size_t common_start_of_strings(std::span<const NumberedValue> items) {
  std::optional<std::string_view> common;
  for (const NumberedValue& item : items) {
    if (!item.value->is<std::string>()) continue;
    const std::string_view string = item.value->string();
    const std::string_view start = common.value_or(string);
    common = {start.begin(), std::ranges::mismatch(start, string).in1};
  }
  return common.value_or("").size();
}

/// An 8-byte sort key, taken after a string's first `skipped` bytes. A lower value never has a higher key.
std::uint64_t lead_of(const Datum& value, std::size_t skipped) {
  if (!value.is<std::string>()) return value.is<Datum::List>() ? UINT64_MAX : 0;
  std::array<std::byte, 8> word{};
  std::ranges::copy(as_bytes(std::string_view(value.string()).substr(skipped, word.size())), word.begin());
  return load_big_endian(word.data());
}

}  // namespace

std::vector<std::uint32_t> ranks_by_value(std::span<const Term> terms, Database& database) {
  database.budget.work(terms.size());
  TermTable distinct(1);
  std::vector<std::uint32_t> ranks;
  ranks.reserve(terms.size());
  for (const Term& term : terms) ranks.push_back(static_cast<std::uint32_t>(distinct.insert({&term, 1})));

  std::vector<NumberedValue> items(distinct.size());
  for (std::uint32_t number = 0; number < items.size(); ++number) {
    items[number] = {0, &database.value_of(distinct[number].front()), number};
    database.budget.work_on(items[number].value->size() *
                            static_cast<unsigned>(std::bit_width(items.size())));
  }
  const std::size_t skipped = common_start_of_strings(items);
  for (NumberedValue& item : items) item.lead = lead_of(*item.value, skipped);
  std::ranges::sort(items, [](const NumberedValue& a, const NumberedValue& b) {
    return a.lead != b.lead ? a.lead < b.lead : *a.value < *b.value;
  });

  std::vector<std::uint32_t> rank_of(items.size());
  for (std::uint32_t rank = 0; rank < items.size(); ++rank) rank_of[items[rank].number] = rank;
  for (std::uint32_t& rank : ranks) rank = rank_of[rank];
  return ranks;
}

}  // namespace bbg::ask
