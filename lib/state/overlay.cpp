#include "bbg/state/overlay.h"

#include <cassert>

namespace bbg {

void Overlay::scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) {
  const std::size_t key_size = info_of(tree).key_size;
  const Changes& changes = changes_[tree];
  auto change = changes.lower_bound(range.low);
  const auto key_of_change = [&] { return ByteView(change->first).first(key_size); };
  const auto visit_change = [&] {
    if (change->second) visit(key_of_change(), *change->second);
    ++change;
  };

  const bool is_one_key = std::memcmp(range.low.data(), range.high.data(), key_size) == 0;
  if (is_one_key && change != changes.end() && range.contains(key_of_change())) return visit_change();
  base_.scan(tree, range, [&](ByteView key, ByteView value) {
    while (change != changes.end() && std::is_lt(compare(key_of_change(), key))) visit_change();
    if (change != changes.end() && equal(key_of_change(), key)) return visit_change();
    visit(key, value);
  });
  while (change != changes.end() && range.contains(key_of_change())) visit_change();
}

void Overlay::update(Tree tree, Edits& edits) {
  ByteWriter new_value;
  for (KeyBuffer buffer{}; edits.next(buffer); new_value.clear()) {
    const ByteView key = ByteView(buffer).first(info_of(tree).key_size);
    const std::optional<Bytes> old_value = value(tree, key);
    const bool stays = edits.edit(old_value ? std::optional<ByteView>(*old_value) : std::nullopt, new_value);
    changes_[tree][KeyRange::starting_with(key).low] = stays ? std::optional(new_value.copy()) : std::nullopt;
  }
}

void Overlay::set(Tree tree, ByteView key, std::optional<Bytes> value) {
  assert(key.size() == info_of(tree).key_size);
  const auto [entry, is_new] = changes_[tree].try_emplace(KeyRange::starting_with(key).low);
  journal_.push_back({tree, entry, !is_new, std::exchange(entry->second, std::move(value))});
}

void Overlay::undo() {
  for (; !journal_.empty(); journal_.pop_back()) {
    Replaced& replaced = journal_.back();
    replaced.entry->second = std::move(replaced.value);
    if (!replaced.was_there) changes_[replaced.tree].erase(replaced.entry);
  }
}

void Overlay::write_to(MutableState& state) const {
  assert(journal_.empty());
  for (const TreeInfo& info : all_trees) {
    ChangeEdits edits(changes_[info.tree]);
    if (!changes_[info.tree].empty()) state.update(info.tree, edits);
  }
}

bool ChangeEdits::next(KeyBuffer& key) {
  if (next_ != end_) key = next_->first;
  return next_ != end_;
}

bool ChangeEdits::edit(std::optional<ByteView> /*old_value*/, ByteWriter& value) {
  const std::optional<Bytes>& changed = (next_++)->second;
  if (changed) value.raw(*changed);
  return changed.has_value();
}

}  // namespace bbg
