// Union, intersection and difference. Inserting and removing are the cases with a single leaf.
//
// In each function, all keys of both subtrees are known to agree before depth `from`.
#include "bbg/tribleset/patch.h"

namespace bbg {
namespace {

using patch::NodeRef;
using patch::Summary;

class Algebra {
 public:
  explicit Algebra(const KeyLayout& layout) : layout_(layout) {}
  /// For when the other operand is one leaf, whose hash is then not computed again.
  Algebra(const KeyLayout& layout, const Summary& leaf) : layout_(layout), leaf_(&leaf) {}

  /// Returns the keys that `target` gained.
  Summary unite(NodeRef& target, const NodeRef& other, std::size_t from) const {
    if (target.has_same_keys(other)) return {};
    const std::size_t depth = parting_depth(target, other, from);
    if (depth == layout_.key_size()) return {};
    if (depth < target.depth(layout_)) put_under_branch(target, depth);

    Summary gained;
    for_each_part(other, depth, [&](std::uint8_t byte, const NodeRef& part) {
      Summary keys;
      std::size_t distinct = 0;
      if (NodeRef* child = target.edit().find(byte)) {
        const std::size_t before = child->distinct(layout_, depth);
        keys = unite(*child, part, depth + 1);
        child->set_byte(byte);
        distinct = child->distinct(layout_, depth) - before;
      } else {
        keys = summary_of(part);
        distinct = part.distinct(layout_, depth);
        target.add_child(filed(part, byte));
      }
      target.edit().gain(keys, distinct);
      gained += keys;
    });
    return gained;
  }

  /// Returns the keys that `target` lost, and empties it if that is all of them.
  Summary subtract(NodeRef& target, const NodeRef& other, std::size_t from) const {
    const std::size_t depth = parting_depth(target, other, from);
    if (depth == layout_.key_size() || target.has_same_keys(other)) {
      const Summary all = summary_of(other);
      target = {};
      return all;
    }
    if (depth < target.depth(layout_)) {
      const NodeRef* part = part_under(other, depth, layout_.byte_at(target.sample_key(), depth));
      return part != nullptr ? subtract(target, *part, depth + 1) : Summary();
    }

    Summary lost;
    for_each_part(other, depth, [&](std::uint8_t byte, const NodeRef& part) {
      if (target.branch().find(byte) == nullptr) return;
      patch::Branch& branch = target.edit();
      NodeRef& child = *branch.find(byte);
      const std::size_t before = child.distinct(layout_, depth);
      const Summary keys = subtract(child, part, depth + 1);
      if (child) child.set_byte(byte);
      branch.lose(keys, before - (child ? child.distinct(layout_, depth) : 0));
      lost += keys;
    });
    if (lost.count > 0) target.tidy();
    return lost;
  }

  /// The intersection is built anew, since it may be far smaller than either operand. Its leaves are `a`'s.
  [[nodiscard]] NodeRef intersect(const NodeRef& a, const NodeRef& b, std::size_t from) const {
    if (a.has_same_keys(b)) return a;
    const std::size_t depth = parting_depth(a, b, from);
    if (depth == layout_.key_size()) return a;

    NodeRef common;
    for_each_part(b, depth, [&](std::uint8_t byte, const NodeRef& b_part) {
      const NodeRef* a_part = part_under(a, depth, byte);
      NodeRef child = a_part != nullptr ? intersect(*a_part, b_part, depth + 1) : NodeRef();
      if (!child) return;
      if (!common) {
        common = std::move(child);
        return;
      }
      if (depth < common.depth(layout_)) put_under_branch(common, depth);
      common.edit().gain(child.summary(), child.distinct(layout_, depth));
      common.add_child(filed(std::move(child), byte));
    });
    if (common && common.count() == a.count()) return a;
    return common;
  }

 private:
  static NodeRef filed(NodeRef node, std::uint8_t byte) {
    node.set_byte(byte);
    return node;
  }

  [[nodiscard]] Summary summary_of(const NodeRef& other) const {
    return leaf_ != nullptr ? *leaf_ : other.summary();
  }

  /// The first depth at which the keys of `a` and `b` together do not all agree.
  [[nodiscard]] std::size_t parting_depth(const NodeRef& a, const NodeRef& b, std::size_t from) const {
    const std::size_t end = std::min(a.depth(layout_), b.depth(layout_));
    return layout_.first_difference(a.sample_key(), b.sample_key(), from, end);
  }

  /// Splits `node` by the byte at `depth`: into its children if it branches there, and otherwise not at all.
  template <class Visit>
  void for_each_part(const NodeRef& node, std::size_t depth, const Visit& visit) const {
    if (depth < node.depth(layout_)) return visit(layout_.byte_at(node.sample_key(), depth), node);
    for (const NodeRef& child : node.branch().slots()) {
      if (child) visit(child.byte(), child);
    }
  }

  [[nodiscard]] const NodeRef* part_under(const NodeRef& node, std::size_t depth, std::uint8_t byte) const {
    if (depth == node.depth(layout_)) return node.branch().find(byte);
    return layout_.byte_at(node.sample_key(), depth) == byte ? &node : nullptr;
  }

  /// The caller gives the new branch its second child.
  void put_under_branch(NodeRef& node, std::size_t depth) const {
    NodeRef parent = NodeRef::new_branch(depth, 2);
    parent.edit().gain(node.summary(), node.distinct(layout_, depth));
    node.set_byte(layout_.byte_at(node.sample_key(), depth));
    parent.add_child(std::move(node));
    node = std::move(parent);
  }

  const KeyLayout& layout_;
  const Summary* leaf_ = nullptr;
};

}  // namespace

bool Patch::insert(const Entry& entry) {
  check_key(entry.key());
  if (root_) return Algebra(*layout_, entry.summary_).unite(root_, entry.leaf_, 0).count > 0;
  root_ = entry.leaf_;
  return true;
}

bool Patch::remove(const Entry& entry) {
  check_key(entry.key());
  return root_ && Algebra(*layout_, entry.summary_).subtract(root_, entry.leaf_, 0).count > 0;
}

Patch& Patch::operator|=(const Patch& other) {
  check_layout(other);
  if (!root_) {
    root_ = other.root_;
  } else if (other.root_) {
    Algebra(*layout_).unite(root_, other.root_, 0);
  }
  return *this;
}

Patch& Patch::operator&=(const Patch& other) {
  check_layout(other);
  root_ = root_ && other.root_ ? Algebra(*layout_).intersect(root_, other.root_, 0) : NodeRef();
  return *this;
}

Patch& Patch::operator-=(const Patch& other) {
  check_layout(other);
  if (root_ && other.root_) Algebra(*layout_).subtract(root_, other.root_, 0);
  return *this;
}

}  // namespace bbg
