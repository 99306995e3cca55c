#include "bbg/merkle/witness.h"

namespace bbg {
namespace {

/// Reads the rest of a prefix of `bits` bits. It has to extend `slot`, which is why no leaf can be
/// shown on the wrong side of a fork.
Prefix read_prefix(ByteReader& in, const Prefix& slot, std::size_t bits) {
  const std::size_t known = slot.bits() / 8;
  KeyBuffer bytes = slot.first_key();
  std::ranges::copy(in.raw((bits + 7) / 8 - known), bytes.data() + known);
  const Prefix prefix(bytes.data(), bits);
  if (prefix.first_key() != bytes || !slot.contains(bytes.data())) {
    fail(ErrorKind::malformed, "a node does not fit its place in the tree");
  }
  return prefix;
}

[[noreturn]] void fail_hidden() {
  fail(ErrorKind::malformed, "it leaves out a part of the tree that the answer depends on");
}

}  // namespace

Witness::Witness(const TreeShape& shape, ByteView bytes) : shape_(shape) {
  // A leaf and its fork take over 32 bytes in most trees. Room that stays unused is never touched, which
  // costs less than growing does.
  constexpr std::size_t most_reserved_nodes = 1 << 20;
  nodes_.reserve(std::min(bytes.size() / 16, most_reserved_nodes));
  ByteReader in(bytes);
  TreeHasher hasher(shape);
  read_node(in, Prefix(), hasher);
  in.expect_end();
  if (nodes_.front().kind == WitnessNode::hidden) fail(ErrorKind::malformed, "a witness shows nothing");
  hasher.end_tree();
  root_ = hasher.roots().front().hash;
}

// Each level consumes a bit of the key, so the recursion is at most 512 deep.
void Witness::read_node(ByteReader& in, const Prefix& slot, TreeHasher& hasher) {
  const auto kind = static_cast<WitnessNode>(in.u8());
  const std::size_t index = nodes_.size();
  if (kind == WitnessNode::hidden) {
    nodes_.push_back({.kind = kind, .prefix = slot, .value = in.raw(Digest::size())});
    hasher.add_subtree(slot, {Digest::load(nodes_.back().value.data())});
  } else if (kind == WitnessNode::leaf) {
    nodes_.push_back(
        {.kind = kind, .prefix = read_prefix(in, slot, shape_.key_size * 8), .value = in.sized()});
    hasher.add_leaf(nodes_.back().prefix.first_key().data(), nodes_.back().value);
  } else if (kind == WitnessNode::fork) {
    const std::uint64_t bits = in.varint();
    if (bits < slot.bits() || bits >= shape_.key_size * 8)
      fail(ErrorKind::malformed, "a fork is at no valid depth");
    const Prefix prefix = read_prefix(in, slot, to_size(bits));
    nodes_.push_back({.kind = kind, .prefix = prefix});
    read_node(in, prefix.child(false), hasher);
    nodes_[index].right = nodes_.size();
    read_node(in, prefix.child(true), hasher);
  } else {
    fail(ErrorKind::malformed, "a node is of no known kind");
  }
  ++counts_.at(static_cast<std::size_t>(kind));
}

void Witness::scan(const KeyRange& range, const LeafVisitor& visit) {
  if (!nodes_.empty()) scan_node(0, range, visit);
}

// A node's hash does not depend on its slot, so a hidden one is right wherever the edits leave it.
Digest Witness::root_after(Edits& edits) const {
  TreeHasher hasher(shape_);
  KeyBuffer key{};
  ByteWriter value;
  bool pending = edits.next(key);
  const auto apply_edit = [&](std::optional<ByteView> old_value) {
    value.clear();
    if (edits.edit(old_value, value)) hasher.add_leaf(key.data(), value.view());
    pending = edits.next(key);
  };
  for (const Node& node : nodes_) {
    if (node.kind == WitnessNode::fork) continue;
    while (pending && std::is_lt(node.prefix.locate(key.data()))) apply_edit(std::nullopt);
    const bool is_edited = pending && node.prefix.contains(key.data());
    if (node.kind == WitnessNode::hidden) {
      if (is_edited) fail_hidden();
      hasher.add_subtree(node.prefix, {Digest::load(node.value.data())});
    } else {
      is_edited ? apply_edit(node.value) : hasher.add_leaf(node.prefix.first_key().data(), node.value);
    }
  }
  while (pending) apply_edit(std::nullopt);
  hasher.end_tree();
  return hasher.roots().front().hash;
}

void Witness::scan_node(std::size_t index, const KeyRange& range, const LeafVisitor& visit) {
  Node& node = nodes_[index];
  if (node.kind == WitnessNode::hidden) fail_hidden();
  if (!std::exchange(node.used, true)) ++used_;
  if (node.kind == WitnessNode::leaf) {
    if (range.contains(node.prefix.bytes())) visit(node.prefix.bytes(), node.value);
    return;
  }
  if (node.prefix.child(false).overlaps(range)) scan_node(index + 1, range, visit);
  if (node.prefix.child(true).overlaps(range)) scan_node(node.right, range, visit);
}

}  // namespace bbg
