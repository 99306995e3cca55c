#include "bbg/sources/lattice/btree.h"

namespace bbg::lattice {
namespace {

// Nodes below the root have at least five children, so 2^32 keys need 14 levels.
constexpr std::size_t max_levels = 16;
constexpr std::size_t fan_out = Node::capacity + 1;

/// The first slot whose key is not below `key`.
[[gnu::always_inline]] inline std::size_t slot_for(const Node& node, const Key& key) {
  // Keys are hashes, so a branch on each comparison would be mispredicted half the time.
  std::size_t slot = 0;
#pragma GCC unroll 8
  for (const Key& held : node.keys) slot += held.high < key.high ? 1U : 0U;
  while (slot < node.size() && node.keys[slot].high == key.high && node.keys[slot].low < key.low) ++slot;
  return std::min(slot, node.size());
}

}  // namespace

struct BTree::Scan {
  Key first;
  Key last;
  const std::function<bool(const Entry&)>& visit;
  std::optional<Key> previous;
};

[[gnu::always_inline]] inline const Node& BTree::checked_node(NodeId id, int height) const {
  const Node& node = store_.node(id);
  // A node spans four cache lines, which can then arrive side by side.
  __builtin_prefetch(&node.keys[0]);
  __builtin_prefetch(&node.keys[4]);
  __builtin_prefetch(&node.records);
  if (node.size() == 0 || node.size() > Node::capacity || node.branch() != branch_)
    store_.damaged("a node has an impossible size or branch");
  if (node.height != height) store_.damaged("a node is not one level below its parent");
  return node;
}

const Node& BTree::checked_node(NodeId id) const {
  const std::uint8_t height = store_.node(id).height;
  if (height >= max_levels) store_.damaged("a node has an impossible height");
  return checked_node(id, height);
}

NodeId BTree::child(NodeId parent, std::size_t slot) const {
  const Node& node = checked_node(parent);
  const NodeId id = node.children.at(slot);
  std::ignore = checked_node(id, node.height - 1);
  return id;
}

/// Calls `step(id, node, slot)` at each level from `id` down. True if the last of those slots holds `key`.
template <class Step>
bool BTree::descend(NodeId id, const Key& key, const Step& step) const {
  if (id == none) return false;
  for (const Node* node = &checked_node(id);;) {
    const std::size_t slot = slot_for(*node, key);
    step(id, *node, slot);
    if (slot < node->size() && node->keys[slot] == key) return true;
    if (node->height == 0) return false;
    id = node->children[slot];
    node = &checked_node(id, node->height - 1);
  }
}

NodeId BTree::start_for(const Key& key) const {
  Shortcuts& shortcuts = store_.shortcuts(branch_);
  const Summary& summary = store_.summary();
  NodeId* known = shortcuts.entry(key, std::min(summary.entries[index_of(branch_)], summary.records));
  if (known == nullptr) return root();
  if (*known != none) return *known;

  const std::pair<Key, Key> range = shortcuts.range_of(key);
  NodeId start = none;
  descend(root(), range.first, [&](NodeId id, const Node& node, std::size_t slot) {
    const bool divides_range = slot < node.size() && node.keys[slot] <= range.second;
    if (start == none && (divides_range || node.height == 0)) start = id;
  });
  return *known = start;
}

RecordId BTree::find(const Key& key) const {
  const Node* last = nullptr;
  std::size_t last_slot = 0;
  const bool found = descend(start_for(key), key, [&](NodeId /*id*/, const Node& node, std::size_t slot) {
    last = &node;
    last_slot = slot;
  });
  return found ? last->records[last_slot] : none;
}

Descent BTree::walk(const Key& key) const {
  Descent descent;
  const bool held = descend(root(), key, [&](NodeId id, const Node& /*node*/, std::size_t slot) {
    descent.nodes.push_back(id);
    descent.slot = slot;
  });
  descent.found = held && store_.node(descent.nodes.back()).records[descent.slot] != none;
  return descent;
}

void BTree::set(const Key& key, RecordId record) {
  std::array<std::pair<NodeId, std::size_t>, max_levels> path;
  std::size_t levels = 0;
  if (descend(root(), key, [&](NodeId id, const Node& /*node*/, std::size_t slot) {
        path[levels++] = {id, slot};
      })) {
    const auto [id, slot] = path[levels - 1];
    store_.change_node(id).records[slot] = record;
    return;
  }
  std::optional<Separator> rising = Separator{key, record, none};
  for (std::size_t level = levels; rising && level > 0; --level)
    rising = insert_at(path[level - 1].first, path[level - 1].second, *rising);
  if (rising) root() = store_.add_node(make_node(levels, root(), {&*rising, 1}));
}

Node BTree::make_node(std::size_t height, NodeId first_child, std::span<const Separator> items) const {
  Node node{.multiplier = 1,
            .flags = static_cast<std::uint8_t>(items.size() << 4U | index_of(branch_) << 1U),
            .height = static_cast<std::uint8_t>(height)};
  node.children[0] = first_child;
  for (std::size_t slot = 0; slot < Node::capacity; ++slot) {
    const Separator item = slot < items.size() ? items[slot] : Separator{last_key, none, none};
    node.keys[slot] = item.key;
    node.records[slot] = item.record;
    node.children[slot + 1] = item.right;
  }
  return node;
}

std::optional<BTree::Separator> BTree::insert_at(NodeId id, std::size_t slot, const Separator& item) {
  Node& node = store_.change_node(id);
  std::array<Separator, fan_out> held;
  for (std::size_t i = 0; i < node.size(); ++i)
    held[i < slot ? i : i + 1] = {node.keys[i], node.records[i], node.children[i + 1]};
  held[slot] = item;
  const auto items = std::span(held).first(node.size() + 1);
  if (items.size() <= Node::capacity) {
    node = make_node(node.height, node.children[0], items);
    return std::nullopt;
  }
  store_.shortcuts(branch_).forget();
  constexpr std::size_t half = Node::capacity / 2;
  const Separator middle = items[half];
  node = make_node(node.height, node.children[0], items.first(half));
  return Separator{middle.key, middle.record,
                   store_.add_node(make_node(node.height, middle.right, items.last(half)))};
}

void BTree::scan(NodeId top, const Key& first, const Key& last,
                 const std::function<bool(const Entry&)>& visit) const {
  if (top == none) return;
  Scan scan{first, last, visit, std::nullopt};
  scan_node(scan, top, checked_node(top).height);
}

bool BTree::scan_node(Scan& scan, NodeId id, int height) const {
  const Node node = checked_node(id, height);
  // Once the scan has begun no key is skipped, so a node that is reached twice breaks the order.
  for (std::size_t slot = scan.previous ? 0 : slot_for(node, scan.first);; ++slot) {
    if (height > 0 && !scan_node(scan, node.children[slot], height - 1)) return false;
    if (slot == node.size()) return true;
    const Key& key = node.keys[slot];
    if (scan.previous ? key <= *scan.previous : key < scan.first) store_.damaged("its keys are out of order");
    if (key > scan.last) return false;
    scan.previous = key;
    if (node.records[slot] != none && !scan.visit({key, node.records[slot], id})) return false;
  }
}

void BTree::build(std::span<const Entry> entries) {
  if (entries.empty()) return;
  std::size_t height = 0;
  std::size_t child_room = 1;
  for (; child_room * fan_out <= entries.size(); child_room *= fan_out) ++height;
  root() = build_node(entries, height, child_room);
}

/// A child and the key after it take at most `child_room` entries.
NodeId BTree::build_node(std::span<const Entry> entries, std::size_t height, std::size_t child_room) {
  const std::size_t children = entries.size() / child_room + 1;
  const auto start_of = [&](std::size_t child) { return (entries.size() + 1) * child / children; };
  const auto build_child = [&](std::size_t child) {
    if (height == 0) return none;
    return build_node(entries.subspan(start_of(child), start_of(child + 1) - start_of(child) - 1), height - 1,
                      child_room / fan_out);
  };
  const NodeId first_child = build_child(0);
  std::array<Separator, Node::capacity> items;
  for (std::size_t child = 1; child < children; ++child) {
    const Entry& entry = entries[start_of(child) - 1];
    items[child - 1] = {entry.key, entry.record, build_child(child)};
  }
  return store_.add_node(make_node(height, first_child, std::span(items).first(children - 1)));
}

}  // namespace bbg::lattice
