#include "bbg/repo/changes/label_finders.h"

#include "bbg/repo/commits/checkout.h"

namespace bbg {

const Label* HistoryLabels::label_of(const Id& id) {
  // Past this, reading every label in order is quicker than looking up more.
  constexpr std::size_t most_look_ups = std::size_t{1} << 16;
  if (!all_) {
    const auto [entry, is_new] = found_.try_emplace(id);
    if (!is_new || (found_.size() <= most_look_ups && find_in_states(id, entry->second)))
      return entry->second ? &*entry->second : nullptr;
    merge_labels(all_.emplace(labels_of(blobs_, tips_)));
  }
  return label_in(*all_, id);
}

void HistoryLabels::open_states() {
  std::vector<IndexedState>& states = states_.emplace();
  const auto open = [&](const Handle& id) {
    const Commit commit = Commit::read(blobs_, id);
    if (!commit.step) return;
    if (auto state = repository_.index().load(commit.read_checkpoint(blobs_)))
      states.push_back(std::move(*state));
  };
  std::ranges::for_each(tips_, open);
  has_all_tips_ = states.size() == tips_.size();
  if (has_all_tips_) return;
  for (const Handle& head : repository_.heads()) open(head);
}

/// Returns false if the states cannot tell. An intrinsic label is the same in any state that has it.
bool HistoryLabels::find_in_states(const Id& id, std::optional<Label>& label) {
  try {
    if (!states_) open_states();
    for (IndexedState& state : states_.value()) {
      const std::optional<Label> there = state.leaf<Label>(Tree::labels, id);
      if (!there) continue;
      label ? label->merge(*there) : void(label = there);
      if (there->intrinsic) return true;
    }
    return has_all_tips_;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged_index) throw;
    return false;
  }
}

const Label* PendingLabels::label_of(const Id& id) {
  const auto [entry, is_new] = found_.try_emplace(id);
  if (is_new) {
    LargeVector<LabelledId> stated;
    find_labels(facts_about(metadata_, id), blobs_, stated);
    if (!stated.empty() && stated.front().id == id) entry->second = std::move(stated.front().label);
  }
  return entry->second ? &*entry->second : committed_(id);
}

AttributeName AttributeName::of(const Id& attribute, const LabelLookup& labels) {
  const Label* label = labels(attribute);
  if (label == nullptr || label->names_entity()) return {Name{"", attribute}.spelling(), ""};
  return {Name{label->name, attribute}.spelling(), label->flavour == Flavour::tagged ? label->qualifier : ""};
}

}  // namespace bbg
