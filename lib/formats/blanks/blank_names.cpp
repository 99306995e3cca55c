#include "bbg/formats/blanks/blank_names.h"

#include "bbg/base/sort.h"
#include "bbg/formats/facts/blank_nodes.h"

namespace bbg::blanks {
namespace {

/// Marks as blank every one of `found` that a blank node leads to.
void spread_blankness(std::span<const Trible> facts, const BlankNames& found, std::vector<bool>& is_blank) {
  std::vector<std::size_t> pending;
  for (std::size_t i = 0; i < is_blank.size(); ++i) {
    if (is_blank[i]) pending.push_back(i);
  }
  if (pending.size() == is_blank.size()) return;
  while (!pending.empty()) {
    const Id& parent = found.ids[pending.back()];
    pending.pop_back();
    for (const Trible& fact : std::ranges::equal_range(facts, parent, {}, &Trible::entity)) {
      const std::optional<Id> id = referenced_id(fact.value);
      const std::optional<std::size_t> child = id ? found.place_of(*id) : std::nullopt;
      if (!child || is_blank[*child]) continue;
      is_blank[*child] = true;
      pending.push_back(*child);
    }
  }
}

}  // namespace

std::optional<Id> referenced_id(const Value& value) {
  if (Id::load(value.data()) != Id()) return std::nullopt;
  return Id::load(value.data() + Id::size());
}

std::vector<Id> entities_in(std::span<const Trible> facts) {
  std::vector<Id> mentions;
  for (const Id* previous = nullptr; const Trible& fact : facts) {
    if (previous == nullptr || *previous != fact.entity) mentions.push_back(fact.entity);
    previous = &fact.entity;
    if (const std::optional<Id> id = referenced_id(fact.value)) mentions.push_back(*id);
  }
  std::vector<Id> entities;
  for (const std::uint32_t i : order_of<Id>(mentions)) {
    if (entities.empty() || entities.back() != mentions[i]) entities.push_back(mentions[i]);
  }
  return entities;
}

std::optional<std::size_t> BlankNames::place_of(const Id& id) const {
  const auto found = std::ranges::lower_bound(ids, id);
  if (found == ids.end() || *found != id) return std::nullopt;
  return static_cast<std::size_t>(found - ids.begin());
}

BlankNames find_blank_names(std::span<const Trible> facts, std::span<const Id> entities,
                            const NameLookup& name_of) {
  BlankNames found;
  std::vector<bool> is_blank;
  for (const Id& id : entities) {
    const std::string_view name = name_of(id);
    if (!name.starts_with(blank_prefix) && !starts_with_shortened_stem(name)) continue;
    found.ids.push_back(id);
    found.names.emplace_back(name);
    is_blank.push_back(name.starts_with(blank_prefix));
  }
  spread_blankness(facts, found, is_blank);

  BlankNames blanks;
  for (std::size_t i = 0; i < is_blank.size(); ++i) {
    if (!is_blank[i]) continue;
    blanks.ids.push_back(found.ids[i]);
    blanks.names.push_back(std::move(found.names[i]));
  }
  return blanks;
}

}  // namespace bbg::blanks
