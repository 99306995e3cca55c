// Looking keys up and walking over them.
#include "bbg/tribleset/patch.h"

namespace bbg {

using patch::NodeRef;

Patch::Entry::Entry(ByteView key) {
  if (key.empty() || key.size() > KeyLayout::longest_key) {
    fail(ErrorKind::invalid_input, "a key must have 1 to ", KeyLayout::longest_key, " bytes");
  }
  leaf_ = NodeRef::new_leaf(key);
  summary_ = patch::Summary::of_key(key);
}

Patch::Walk::Walk(const NodeRef* top, std::size_t depth, KeyLayout::Segment part)
    : depth_(depth), part_(part) {
  if (top != nullptr) pending_.push_back(top);
  descend();
}

void Patch::Walk::descend() {
  while (!pending_.empty() && !pending_.back()->is_leaf() && pending_.back()->branch().depth() < depth_) {
    const patch::Branch& branch = pending_.back()->branch();
    pending_.pop_back();
    const auto first_child = std::ssize(pending_);
    for (const NodeRef& child : branch.slots()) {
      if (child) pending_.push_back(&child);
    }
    std::sort(pending_.begin() + first_child, pending_.end(),
              [](const NodeRef* a, const NodeRef* b) { return a->byte() > b->byte(); });
  }
}

Patch::Walk::Iterator& Patch::Walk::Iterator::operator++() {
  walk->pending_.pop_back();
  walk->descend();
  return *this;
}

bool Patch::contains(ByteView key) const {
  check_key(key);
  return find(key.data(), key.size()) != nullptr;
}

void Patch::prefetch(std::span<const Patch> tries, ByteView key) {
  std::array<const NodeRef*, 8> nodes{};
  const std::size_t count = std::min(tries.size(), nodes.size());
  for (std::size_t i = 0; i < count; ++i) {
    tries[i].check_key(key);
    if (!tries[i].empty()) nodes[i] = &tries[i].root_;
  }
  for (bool moved = true; std::exchange(moved, false);) {
    for (std::size_t i = 0; i < count; ++i) {
      if (nodes[i] == nullptr || nodes[i]->is_leaf()) continue;
      const patch::Branch& branch = nodes[i]->branch();
      nodes[i] = branch.find(tries[i].layout_->byte_at(key.data(), branch.depth()));
      if (nodes[i] != nullptr) nodes[i]->prefetch();
      moved = true;
    }
  }
}

bool Patch::operator==(const Patch& other) const {
  check_layout(other);
  return size() == other.size() && (empty() || root_.summary() == other.root_.summary());
}

std::size_t Patch::count(ByteView prefix) const {
  const NodeRef* subtree = find(prefix);
  return subtree != nullptr ? subtree->count() : 0;
}

std::size_t Patch::count_distinct(ByteView prefix) const {
  check_infix(prefix, 1);
  const NodeRef* subtree = find(prefix);
  return subtree != nullptr ? subtree->distinct(*layout_, prefix.size()) : 0;
}

Patch::Walk Patch::keys(ByteView prefix) const {
  return {find(prefix), layout_->key_size(), {0, layout_->key_size()}};
}

Patch::Walk Patch::infixes(ByteView prefix, std::size_t size) const {
  check_infix(prefix, size);
  return {find(prefix), prefix.size() + size, {layout_->offset(prefix.size()), size}};
}

const NodeRef* Patch::find(const std::byte* key, std::size_t depth) const {
  const NodeRef* node = root_ ? &root_ : nullptr;
  for (std::size_t checked = 0; node != nullptr; ++checked) {
    const std::size_t end = std::min(node->depth(*layout_), depth);
    if (layout_->first_difference(key, node->sample_key(), checked, end) < end) return nullptr;
    if (end == depth) break;
    node = node->branch().find(layout_->byte_at(key, end));
    checked = end;
  }
  return node;
}

const NodeRef* Patch::find(ByteView prefix) const {
  if (prefix.size() > layout_->key_size()) fail(ErrorKind::invalid_input, "a prefix is longer than the keys");
  std::array<std::byte, KeyLayout::longest_key> key{};
  for (std::size_t depth = 0; depth < prefix.size(); ++depth) key[layout_->offset(depth)] = prefix[depth];
  return find(key.data(), prefix.size());
}

void Patch::check_key(ByteView key) const {
  if (key.size() != layout_->key_size()) {
    fail(ErrorKind::invalid_input, "a key has ", key.size(), " bytes instead of ", layout_->key_size());
  }
}

void Patch::check_infix(ByteView prefix, std::size_t size) const {
  if (prefix.size() >= layout_->key_size() || size > layout_->segment_end(prefix.size()) - prefix.size()) {
    fail(ErrorKind::invalid_input, "an infix must lie within one segment");
  }
}

void Patch::check_layout(const Patch& other) const {
  if (layout_ != other.layout_ && *layout_ != *other.layout_) {
    fail(ErrorKind::invalid_input, "the sets have different key layouts");
  }
}

}  // namespace bbg
